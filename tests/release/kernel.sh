#!/usr/bin/env bash
# Boots a real kernel on a short trace, and holds both Linux policies to its refaults.
set -euo pipefail
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$root/scripts/run" generate zipf:pages=4k -n 20k -o "$scratch/short.native"
"$root/scripts/kernel-check" "$scratch/short.native" --frames 1000 --within 4
