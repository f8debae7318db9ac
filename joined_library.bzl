"""A library whose files are compiled a folder at a time."""

# These are here and not in .bazelrc, which another workspace would not read.
_COPTS = [
    "-std=c++20",
    # Fused multiply-add would make seeded workloads differ between platforms.
    "-ffp-contract=off",
    # GCC takes an included file for a header.
    "-Wno-subobject-linkage",
    # GCC 12 raises this falsely inside std::string (GCC bug 105329).
    "-Wno-restrict",
]

def joined_library(name, srcs, apart = [], embedded = [], private_hdrs = [], copts = [], **kwargs):
    """A cc_library that compiles the `srcs` of each folder as one file.

    Most of our files are small, and take far less time than the headers that
    they include. So joining them makes a build several times faster. In return,
    the private names within a folder must be distinct.

    Args:
      name: as for cc_library.
      srcs: .cc files.
      apart: those of `srcs` to compile alone.
      embedded: the files that PAGESIM_EMBED names.
      private_hdrs: headers that only `srcs` may include.
      copts: as for cc_library.
      **kwargs: as for cc_library.
    """
    by_folder = {}
    for src in srcs:
        if src not in apart:
            by_folder.setdefault(src.rpartition("/")[0], []).append(src)

    joined = []
    for folder, files in by_folder.items():
        stem = "_".join([part for part in [name, folder, "joined"] if part])
        joined.append(stem + ".cc")
        native.genrule(
            name = stem,
            outs = [stem + ".cc"],
            cmd = "printf '#include \"%s/%%s\"  // NOLINT\\n' %s >$@" %
                  (native.package_name(), " ".join(files)),
        )

    native.cc_library(
        name = name,
        srcs = joined + apart + private_hdrs,
        textual_hdrs = [src for src in srcs if src not in apart] + embedded,
        copts = _COPTS + copts,
        linkstatic = True,
        **kwargs
    )
