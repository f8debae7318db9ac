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
# The whole lab, as the rubric may name any file of it.
for file in "$teacher"/../* "$teacher"/{setup.sh,run_autograder}; do
  [[ $file -ef $folder || $file == *.zip || $file == */submissions ]] || cp -RL "$file" "$folder"
done
# The grader's image is seldom our system, so the binary takes its libraries along.
cp -L "$binary" "$folder/lib/pagesim"
ldd "$binary" | sed -n 's|^[^/]*\(/.*\) (0x.*|\1|p' | xargs -d '\n' cp -L -t "$folder/lib"
cat >"$folder/bin/pagesim" <<'END'
#!/bin/sh
lib=$(dirname "$0")/../lib
chmod +x "$lib"/ld-linux*
exec "$lib"/ld-linux* --library-path "$lib" "$lib/pagesim" "$@"
END
chmod -R u+w "$folder"
chmod +x "$folder/bin/pagesim"

# The starter may fail its cases, which is status 1, but the rubric must load.
"$folder/bin/pagesim" grade "$folder/clock.c" --rubric "$folder/rubric.json" >/dev/null || (($? == 1))
