# Sets the guests' lines "counter CASE NAME VALUE" beside our own runs, $ours.

def right($width): tostring | (" " * ($width - length)) + .;
def left($width): . + (" " * ($width - length));
def percent: (fabs * 10 | round) as $tenths | "\($tenths / 10 | floor).\($tenths % 10)%";
def signed: if . == null then "-" else (if . <= -0.05 then "-" elif . >= 0.05 then "+" else "" end) + percent end;
def error_from($truth): if $truth > 0 then 100 * (. - $truth) / $truth elif . == 0 then 0 else null end;

def counter_table:
  "\(.name), \(.policy), access=\(.access), \(.frames) frames",
  "  " + ("counter" | left(26)) + (["Linux", "pagesim", "error"] | map(right(10)) | add),
  (.runs[0] as $run | .kernel | to_entries[] | . as {$key, $value} | select($value + $run[$key] > 0)
    | "  " + ($key | left(26)) + ([$value, $run[$key], ($run[$key] | error_from($value) | signed)] | map(right(10)) | add)),
  "";

def row: (.[0:3] | map(left(10)) | add) + (.[3] | right(7)) + (.[4:] | map(right(8)) | join(" "));

(reduce (inputs | split(" ") | select(.[0] == "counter")) as [$_, $case, $key, $value]
  ({}; .[$case][$key] = ($value | tonumber))) as $kernel
| [$ours[] | .kernel = $kernel[.case | tostring]
    | (.kernel.workingset_refault_anon + .kernel.workingset_refault_file) as $truth
    | .truth = $truth
    | .errors = [.runs[] | .faults - .pages | error_from($truth)]]
| sort_by(.access, .policy)
| (select($counters)[] | counter_table),
  "Refaults, and the errors of the model and of plain LRU and CLOCK:\n",
  (["trace", "policy", "access", "frames", "Linux", "pagesim", "error", "LRU", "CLOCK"] | row),
  (group_by(.access, .policy)[]
    | (.[] | [.name, .policy, .access, .frames, .truth, (.runs[0] | .faults - .pages), (.errors[] | signed)] | row),
      (select(length > 1) | ["mean", .[0].policy, .[0].access, "", "", "",
        (map(.errors) | transpose[] | map(values | fabs) | add / length | percent)]? | row)),
  (select($within != "" and any(.errors[0] | . == null or fabs > ($within | tonumber)))
    | "kernel-check: an error is above \($within)%\n" | halt_error(1))
