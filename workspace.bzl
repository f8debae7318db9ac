"""What a workspace calls in order to use pagesim. See docs/library.md."""

load("//third_party:pkg_config.bzl", "define_system_libraries")

def _exports(rules):
    return "".join(["%s = native.%s\n" % (rule, rule) for rule in rules])

_STAND_INS = {
    "remote_coverage_tools": {
        "BUILD.bazel": "".join([
            'filegroup(name = "%s", visibility = ["//visibility:public"])\n' % name
            for name in ["coverage_report_generator", "lcov_merger"]
        ]),
    },
    "rules_cc": {
        "cc/BUILD.bazel": "",
        "cc/defs.bzl": _exports([
            "cc_binary",
            "cc_import",
            "cc_library",
            "cc_test",
            "cc_toolchain",
            "cc_toolchain_suite",
        ]),
    },
    "rules_java": {
        "java/BUILD.bazel": "",
        "java/defs.bzl": _exports([
            "java_binary",
            "java_import",
            "java_library",
            "java_proto_library",
            "java_runtime",
            "java_toolchain",
        ]),
    },
}

def _write_files(context):
    for path, text in context.attr.files.items():
        context.file(path, text, executable = False)

_stand_in = repository_rule(
    implementation = _write_files,
    attrs = {"files": attr.string_dict()},
)

def pagesim_workspace():
    """Finds the system's libraries, and lets Debian's Bazel build with no network.

    Bazel 4 would download three repositories that only forward to its own rules.
    This stands in for those that the workspace has not defined already.
    """
    define_system_libraries()

    # Debian's Bazel does not know its version.
    if native.bazel_version[:2] not in ["", "4."]:
        return
    for name, files in _STAND_INS.items():
        if not native.existing_rule(name):
            _stand_in(name = name, files = files)
