#!/usr/bin/env bash
# Compiles each kind of LaTeX that pagesim writes, for names that need more than
# TeX's default fonts.
set -euo pipefail
pagesim=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../../bazel-bin/cli/pagesim
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

compile() {
  "$pagesim" "$@" --output latex >sheet.tex 2>notes
  pdflatex -interaction=nonstopmode -halt-on-error sheet.tex >log || {
    tail log >&2
    return 1
  }
}

compile quiz --student 'Bąk,Đukić,Þórður,Şener' --policy clock,aging --lookahead 1
# These letters are set as themselves, and every sheet fits the page.
pdftotext sheet.pdf text
(($(grep --count --text 'U+' text || true) == 0))
(($(grep --count --text Overfull log || true) == 0))
compile quiz --student 'Nguyễn,李,a_b&c' --kind translation
compile quiz --answers --policy esc,aging --writes 0.3
