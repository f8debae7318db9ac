#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the grader's image.
set -euo pipefail
apt-get update
apt-get install --yes --no-install-recommends gcc libc6-dev
