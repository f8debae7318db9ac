"""The test binary of a folder."""

load("@rules_cc//cc:defs.bzl", "cc_test")
load("//:joined_library.bzl", "joined_library")

def folder_test(name, deps, data = [], shard_count = 1):
    """Builds every *_test.cc in and below the folder into one test."""
    joined_library(
        name = name + "_cases",
        testonly = True,
        srcs = native.glob(["**/*_test.cc"]),
        # The code under test is in its libraries, and this compiles far faster.
        copts = [
            "-O0",
            "-U_FORTIFY_SOURCE",
        ],
        deps = deps + ["//third_party:gtest"],
        alwayslink = True,
    )
    cc_test(
        name = name,
        size = "medium",
        # For the sanitizers, on a busy machine.
        timeout = "long",
        data = data,
        shard_count = shard_count,
        visibility = ["//:everything"],
        deps = [
            name + "_cases",
            "//base:allocation_hooks",
        ],
    )
