# shellcheck shell=bash
# The standard set of scripts/kernel-check, which defines what this file uses.
# shellcheck disable=SC2154

# generated NAME SEED WORKLOAD... makes NAME.native.
generated() {
  quietly generate "${@:3}" -n 400k --seed "$2" -o "$1.native"
}

# No result for these four was seen until the models were finished.
add_unseen_cases() {
  generated flat 21 zipf:pages=20k:alpha=0.7
  add_cases flat mapped 4000,11000
  generated drift 22 shifting:pages=30k:size=5000:phase=10k:shift=400 zipf:pages=8k --burst 50
  add_cases drift mapped 5000,8000
  generated scans 23 hot-cold:hot=4000:cold=8000:share=0.9:weight=8 scan --burst 500
  add_cases scans mapped 4500,8000

  quietly generate uniform:pages=100M -n 500k --hashed --seed 24 --to pages -o lines
  quietly record -o sort.native --filter 128 -- sort --parallel=1 --buffer-size=1G lines >/dev/null
  add_cases sort mapped 2500,5000
}

add_other_cases() {
  local access
  generated skewed 11 zipf:pages=30k:alpha=1.1
  generated phases 12 shifting:pages=24k:size=6000:phase=40k:shift=1500
  generated hot-loop 13 hot-cold:hot=2500:cold=15000:share=0.85:weight=3 loop:pages=6000 --burst 100
  for access in mapped read; do
    add_cases skewed "$access" 3000,9000
    add_cases phases "$access" 4500,6500
    add_cases hot-loop "$access" 5000,9000
  done

  quietly convert "$root/bench/kernel/sqlite3.trace.xz" -o sqlite3.native
  add_cases sqlite3 mapped 9000,14336

  # In NYU's format, a trace can say that its upper half is a file.
  generated halves 14 zipf:pages=10240:alpha=0.8 zipf:pages=10240:alpha=1 --burst 20
  {
    printf '1\n2\n0 10239 0 0\n10240 20479 0 1\nc 0\n'
    quietly convert halves.native --to pages | awk '{ print ($1 < 10240 ? "w" : "r"), $1 }'
  } >mixed.txt
  quietly convert mixed.txt -o mixed.native
  add_cases mixed mapped 5000,10000
}
