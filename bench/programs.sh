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

# Records a program: record_program NAME OUTPUT [FLAGS OF RECORD].
record_program() {
  local name=$1 output=$2
  shift 2
  [[ ! -e $output ]] || return 0
  # The environment shapes the stack, and Perl's hashes are random by default.
  local record=(env -i PATH=/usr/bin LC_ALL=C PERL_HASH_SEED=1 "XDG_CACHE_HOME=$PWD"
    "$pagesim" record -o "$output" "$@")
  case $name in
    sort)
      numbers uniform:pages=100M 1300k >input
      "${record[@]}" -- sort --parallel=1 --buffer-size=1G input
      ;;
    xz)
      "$pagesim" generate zipf:pages=1M:alpha=0.9 -n 130k --hashed --to oracle-general >input
      "${record[@]}" -- xz -9 --threads=1 --stdout input
      ;;
    sqlite3)
      numbers zipf:pages=1M:alpha=0.9 300k >input
      "${record[@]}" -- sqlite3 :memory: 'CREATE TABLE keys(key TEXT)' '.import input keys' \
        'CREATE TABLE orders AS SELECT key, zeroblob(250) AS body FROM keys' \
        'CREATE INDEX by_key ON orders(key)' \
        'SELECT sum(length(hex(body))) FROM orders INDEXED BY by_key WHERE key > 0'
      ;;
    g++)
      printf '%s\n' '#include <regex>' \
        'bool Matches(const char* text) { return std::regex_search(text, std::regex("a+b")); }' >input.cc
      "${record[@]}" --children -- g++ -S -o /dev/null input.cc
      ;;
    perl)
      numbers zipf:pages=10M:alpha=0.8 800k >input
      # shellcheck disable=SC2016 # These are Perl's variables.
      "${record[@]}" -- perl -ne '$count{$_}++; END { print "$count{$_} $_" for keys %count }' input
      ;;
  esac >/dev/null
}
