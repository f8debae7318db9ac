# Prints the lines of program-init beside our own runs, which are in the same order.
def padded($width): tostring | " " * ([$width - length, 1] | max) + .;
def row: [., [8, 5, 8, 7, 7, 8, 8, 7, 7, 8, 7]] | transpose | map(. as [$cell, $width] | $cell | padded($width)) | add;

"We advise \($size[0].advised_frames) frames with swap, and \($size[0].advised_frames_without_swap) without.",
"Each of the kernel's counts is followed by ours.",
"",
(["frames", "swap", "ending", "peak", "ours", "refault", "ours", "major", "ours", "read", "ours"] | row),
([[inputs | select(startswith("case ")) | split(" ")[1:] | map(tonumber)], $ours] | transpose[]
 | . as [[$frames, $swap, $status, $peak, $read, $refaults, $major, $kills], $run]
 | [(if $frames == 0 then "none" else $frames end),
    (if $swap == 1 then "yes" else "no" end),
    (if $kills > 0 then "killed" elif $status == 137 then "stuck" elif $status > 0 then "failed" else "ran" end),
    $peak, (if $run.is_killed then "killed" else $run.peak_resident_pages end),
    $refaults, $run.workingset_refault_anon + $run.workingset_refault_file,
    $major, $run.pgmajfault, $read, $run.file_reads + $run.pswpin]
 | row)
