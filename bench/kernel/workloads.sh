# shellcheck shell=bash
# The standard set of scripts/kernel-check, which defines what this file uses.
# shellcheck disable=SC2154

add_standard_cases() {
  local access
  quietly generate zipf:pages=30k:alpha=1.1 -n 400k --seed 11 -o skewed.native
  quietly generate shifting:pages=24k:size=6000:phase=40k:shift=1500 -n 400k --seed 12 -o phases.native
  quietly generate hot-cold:hot=2500:cold=15000:share=0.85 loop:pages=6000:weight=0.3 \
    --burst 100 -n 400k --seed 13 -o hot-loop.native
  for access in mapped read; do
    add_cases skewed "$access" 3000,9000
    add_cases phases "$access" 4500,6500
    add_cases hot-loop "$access" 5000,9000
  done

  quietly convert "$root/examples/demo/sqlite3.trace.xz" -o sqlite3.native
  add_cases sqlite3 mapped 9000,14336

  # In NYU's format, a trace can say that its upper half is a file.
  {
    printf '1\n2\n0 10239 0 0\n10240 20479 0 1\nc 0\n'
    quietly generate zipf:pages=10240:alpha=0.8 zipf:pages=10240:alpha=1 --burst 20 -n 400k --seed 14 --to pages |
      awk '{ print ($1 < 10240 ? "w" : "r"), $1 }'
  } >mixed.txt
  quietly convert mixed.txt -o mixed.native
  add_cases mixed mapped 5000,10000
}
