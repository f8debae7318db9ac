# shellcheck shell=bash
# Looks things up in third_party/libraries.tsv.

libraries_table=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../third_party/libraries.tsv

# COLUMN WORD OTHER_COLUMN. It prints a column of the rows that have the word in the
# other, one word on a line.
look_up_libraries() {
  local row
  while IFS=$'\t' read -r -a row; do
    [[ ${row[0]} == '#'* || " ${row[$3]} " != *" $2 "* ]] || tr ' ' '\n' <<<"${row[$1]}"
  done <"$libraries_table"
}

packages_needed_by() { look_up_libraries 1 "$1" 3; }
modules_needed_by() { look_up_libraries 2 "$1" 3; }
packages_copied_into() { look_up_libraries 1 "$1" 5; }
