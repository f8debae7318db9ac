#!/usr/bin/env bash
# Builds the library's examples in another workspace, whose WORKSPACE is that of
# docs/library.md.
#
#   tests/release/workspace.sh [quick]
#
# "quick" compiles only the examples and the public library there, and runs the
# checkout's build of them.
set -euo pipefail
trap 'echo "workspace.sh: line $LINENO failed: $BASH_COMMAND" >&2' ERR
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..
scratch=$(mktemp -d)
bazel=(bazel --batch --output_base="$scratch/output")
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"

# A repository of its own, so that changes which are not committed are tested too.
mkdir origin user
tar --create --directory "$root" --exclude .git --exclude 'bazel-*' . | tar --extract --no-same-owner --directory origin
git -C origin init --quiet --initial-branch main
git -C origin add --all
git -C origin -c user.name=test -c user.email=test@pagesim.invalid commit --quiet --message test

cd user
cp "$root"/examples/library/* .
sed -n '/^# WORKSPACE/,/^pagesim_workspace()/p' "$root/docs/library.md" |
  sed "s|remote = .*|remote = \"file://$scratch/origin\",|" >WORKSPACE
targets=(//...)
programs=./bazel-bin
if [[ ${1:-} == quick ]]; then
  targets+=(@pagesim//:pagesim --output_groups=compilation_outputs)
  programs=$root/bazel-bin/examples/library
fi
"${bazel[@]}" build "${targets[@]}" >../log 2>&1 || {
  cat ../log >&2
  exit 1
}
[[ $("$programs/replay") == $'fifo: 15 faults\nlru: 12 faults\nopt: 9 faults' ]]
[[ $("$programs/emulator") == *'4000: fault into frame 1, evicting page 2'* ]]

echo 'cc_library(name = "nosy", deps = ["@pagesim//replacement"])' >>BUILD.bazel
[[ $("${bazel[@]}" build --nobuild //:nosy 2>&1 || true) == *'is not visible'* ]]
