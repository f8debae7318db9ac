#!/usr/bin/env bash
# Gathers what Gradescope needs into a new folder, to be zipped and uploaded.
#
#   teacher/make-autograder.sh FOLDER
set -euo pipefail
folder=${1:?usage: teacher/make-autograder.sh FOLDER}
teacher=$(dirname "${BASH_SOURCE[0]}")
binary=$(readlink -f "$(command -v pagesim)")
# In a checkout, the command is a script that runs the binary.
[[ $binary != */scripts/run ]] || binary=${binary%/scripts/run}/bazel-bin/cli/pagesim

mkdir "$folder" "$folder/bin" "$folder/lib"
cp -RL "$teacher"/{setup.sh,run_autograder} "$teacher"/../{rubric.json,traces} "$folder"
# The grader's image is seldom our system, so the binary takes its libraries along.
cp -L "$binary" "$folder/lib/pagesim"
ldd "$binary" | grep -o '/[^ ]*' | xargs cp -L -t "$folder/lib"
cat >"$folder/bin/pagesim" <<'END'
#!/bin/sh
lib=$(dirname "$0")/../lib
chmod +x "$lib"/ld-linux*
exec "$lib"/ld-linux* --library-path "$lib" "$lib/pagesim" "$@"
END
chmod -R u+w "$folder"
chmod +x "$folder/bin/pagesim"
