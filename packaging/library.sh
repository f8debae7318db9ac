#!/usr/bin/env bash
# Puts the library under a prefix: its archive, its headers, and the files by which
# pkg-config and CMake find it. scripts/package runs this in the checkout.
#
#   packaging/library.sh PREFIX VERSION
set -euo pipefail
prefix=$1
version=$2

source scripts/libraries.sh
requires=$(modules_needed_by library | xargs)
# Abseil's names hold its version, so only that version can be linked.
requires=${requires/absl_statusor/absl_statusor=$(pkg-config --modversion absl_statusor)}

# TEMPLATE FOLDER REQUIRES
fill_in() {
  mkdir -p "$2"
  sed "s/@VERSION@/$version/; s/@REQUIRES@/$3/" "packaging/$1.in" >"$2/$1"
}

install -D -m 644 -t "$prefix/include/pagesim" pagesim/{config,live,trace}.h
fill_in pagesim.pc "$prefix/lib/pkgconfig" "${requires/=/ = }"
fill_in pagesimConfig.cmake "$prefix/lib/cmake/pagesim" "$requires"
fill_in pagesimConfigVersion.cmake "$prefix/lib/cmake/pagesim" ""

# Bazel makes an archive for each folder, and a user should link only one.
targets=$(bazel query --noshow_progress 'filter("^//", kind(cc_library, deps(//pagesim)))')
xargs bazel build --noshow_progress --show_result=0 --ui_event_filters=-info <<<"$targets"
objects=$(mktemp -d)
trap 'rm -rf "$objects"' EXIT
for target in $targets; do
  folder=${target%:*}
  ar x --output "$objects" "bazel-bin/${folder#//}/lib${target#*:}.a"
done
ar rcsD "$prefix/lib/libpagesim.a" "$objects"/*.o
