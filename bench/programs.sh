# shellcheck shell=bash
# Five programs from Debian, with inputs that make each touch more than 20,000
# pages. The scripts that study them source this file.

export LC_ALL=C
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
"$root/scripts/setup" study
pagesim=${PAGESIM:-$root/bazel-bin/cli/pagesim}
[[ -n ${PAGESIM:-} ]] || "$root/scripts/run" --version >&2

# shellcheck disable=SC2034 # The scripts use it.
programs=(sort xz sqlite3 g++ perl)
# The lines, records or rows of each one's input.
declare -A items=([sort]=1300k [xz]=130k [sqlite3]=300k [perl]=800k)

# For the scripts that keep every reference.
use_three_short_programs() {
  # shellcheck disable=SC2034
  programs=(sort xz sqlite3)
  items=([sort]=300k [xz]=40k [sqlite3]=60k)
}

# Everything is made in FOLDER and kept, or else in a temporary one.
enter_folder() {
  if [[ -z ${1:-} ]]; then
    scratch=$(mktemp -d -p "${TMPDIR:-/var/tmp}")
    trap 'rm -rf "$scratch"' EXIT
  fi
  mkdir -p "${1:-$scratch}"
  cd "${1:-$scratch}" || exit 2
}

# Prints COUNT numbers, a line each, from a workload of `pagesim generate`.
numbers() {
  "$pagesim" generate "$1" -n "$2" --hashed --to pages
}

# The environment shapes the stack, and Perl's hashes are random by default.
in_plain_environment() {
  env -i PATH=/usr/bin LC_ALL=C PERL_HASH_SEED=1 "XDG_CACHE_HOME=$PWD" "$@"
}

# Makes a program's input, and sets `command` to what runs it.
prepare_program() {
  case $1 in
    sort)
      numbers uniform:pages=100M "${items[sort]}" >input
      command=(sort --parallel=1 --buffer-size=1G input)
      ;;
    xz)
      "$pagesim" generate zipf:pages=1M:alpha=0.9 -n "${items[xz]}" --hashed --to oracle-general >input
      command=(xz -9 --threads=1 --stdout input)
      ;;
    sqlite3)
      numbers zipf:pages=1M:alpha=0.9 "${items[sqlite3]}" >input
      command=(sqlite3 :memory: 'CREATE TABLE keys(key TEXT)' '.import input keys'
        'CREATE TABLE orders AS SELECT key, zeroblob(250) AS body FROM keys'
        'CREATE INDEX by_key ON orders(key)'
        'SELECT sum(length(hex(body))) FROM orders INDEXED BY by_key WHERE key > 0')
      ;;
    g++)
      printf '%s\n' '#include <regex>' \
        'bool Matches(const char* text) { return std::regex_search(text, std::regex("a+b")); }' >input.cc
      command=(g++ -S -o /dev/null input.cc)
      ;;
    perl)
      numbers zipf:pages=10M:alpha=0.8 "${items[perl]}" >input
      # shellcheck disable=SC2016 # These are Perl's variables.
      command=(perl -ne '$count{$_}++; END { print "$count{$_} $_" for keys %count }' input)
      ;;
  esac
}

# Records a program: record_program NAME OUTPUT [FLAGS OF RECORD].
record_program() {
  local name=$1 output=$2
  shift 2
  [[ ! -e $output ]] || return 0
  prepare_program "$name"
  [[ $name != g++ ]] || set -- "$@" --children
  in_plain_environment "$pagesim" record -o "$output" "$@" -- "${command[@]}" >/dev/null
}
