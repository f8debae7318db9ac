# shellcheck shell=bash
# Runs a real program in a guest that has Debian's defaults, at the limit that
# `pagesim size` advises and at some below it. It works within the working folder.
# The caller defines `root`, `pagesim`, `quietly` and `fail`, and loads guest.sh.
# shellcheck disable=SC2154

# The program gets the same few variables here and in the guest.
environment=("PATH=$PATH" LC_ALL=C HOME=/tmp)

# in_copy FOLDER COMMAND... runs a command in a fresh copy of the folder.
in_copy() {
  rm -rf copy
  cp -a "$1" copy
  (cd copy && env -i "${environment[@]}" "${@:2}") </dev/null >/dev/null 2>notes ||
    fail "the program failed on this machine: $(tail -n 3 notes)"
}

# Puts a path on the guest's disk, with the folders and links that lead to it.
copy_to_disk() {
  local path=$1 target
  [[ $path == /?* && ! -e disk$path && (-e $path || -L $path) ]] || return 0
  copy_to_disk "${path%/*}"
  path=$(realpath -s "$(realpath "${path%/*}/")/${path##*/}")
  case $path in /proc/* | /sys/* | /dev/* | "$PWD"/*) return 0 ;; esac
  if [[ -L $path ]]; then
    [[ ! -L disk$path ]] || return 0
    cp -P "$path" "disk$path"
    target=$(readlink "$path")
    [[ $target == /* ]] || target=${path%/*}/$target
    copy_to_disk "$target"
  elif [[ -d $path ]]; then
    mkdir -p "disk$path"
  elif [[ -f $path && -r $path && ! -e disk$path ]]; then
    cp -p "$path" "disk$path"
  fi
}

# make_disk FOLDER COMMAND... makes an ext4 with the folder, and with each file
# that the program uses or only looks at.
make_disk() {
  local path
  in_copy "$1" strace --follow-forks --successful-only --decode-fds=path --trace=%file \
    --strings-in-hex=all --output="$PWD/calls" "${@:2}"
  mkdir -p disk/{proc,sys,dev,tmp}
  # The kernel itself opens the loader, and the shell of a script.
  while read -r path; do
    printf -v path %b "$path"
    copy_to_disk "$path"
  done < <(grep -oE '["<]\\x2f(\\x..)*' calls | cut -c 2- | sort -u && printf '%s\n' /lib64/ld-linux-x86-64.so.2 /bin/sh)
  cp -a "$1" disk/.inputs
  cp /bin/busybox disk/busybox
  /sbin/mke2fs -q -t ext4 -b 4096 -E lazy_itable_init=0,lazy_journal_init=0 -d disk disk.img \
    "$((2 * $(du -sm disk | cut -f 1) + 2 * $(du -sm copy | cut -f 1) + 512))M" >notes
}

# Writes our own run of each line of guest/cases, which has a limit or 0, and
# whether there is swap.
predict_cases() {
  local frames swap
  while read -r frames swap; do
    quietly run program.trace --mmu off --output json --kernel "debian:swap=$swap" \
      --frames "$((frames > 0 ? frames : 2 * $1 + 4096))" | jq '.results[0]'
  done <guest/cases >ours.json
}

boot_program_guest() {
  local megabytes=$((1024 + $1 / 128)) drives=() number=0 name
  truncate -s "${megabytes}M" swap.img
  truncate -s 1G capture.img
  for name in disk swap capture; do
    number=$((number + 1))
    drives+=(-drive "file=$name.img,format=raw,if=none,id=$name,cache=unsafe"
      -device "nvme-ns,drive=$name,nsid=$number")
  done
  (cd guest && find . | cpio --create --format=newc --quiet) >guest.cpio
  qemu-system-x86_64 -accel tcg -nic none -smp 1 -m "$megabytes" -nodefaults -no-reboot \
    -display none -serial file:guest.log -kernel kernel/boot/vmlinuz-* -initrd guest.cpio \
    -device nvme,serial=1 "${drives[@]}" \
    -append "console=ttyS0 quiet loglevel=1 panic=-1 mitigations=off cryptomgr.notests tsc=reliable"
  grep -q 'all cases done' guest.log || fail "the guest stopped early. Its last lines were:
$(grep -v '^\[' guest.log | tail -n 8)"
}

# check_program FOLDER FRAMES CAPTURE COMMAND... The middle two may be empty.
check_program() {
  local folder=$1 frames=$2 capture=$3 peak version
  shift 3
  in_copy "$folder" "XDG_CACHE_HOME=$PWD" "$pagesim" record --children --filter 64 -o "$PWD/program.trace" -- "$@"
  quietly size program.trace --output json | jq '.results[0]' >size.json
  peak=$(jq .peak_resident_pages size.json)
  jq --raw-output --arg frames "$frames" '"0 1",
    if $frames != "" then $frames | split(",")[] + " 1"
    else (.advised_frames * (1, 0.8, 0.6) | "\(floor) 1"), "\(.advised_frames_without_swap) 0" end' size.json >guest/cases
  predict_cases "$peak"

  make_disk "$folder" "$@"
  mkdir guest/bin
  cp /bin/busybox guest/bin/
  ln -s busybox guest/bin/sh
  cp "$root/bench/kernel/program-init" guest/init
  # Given only a name, BusyBox would run its own version of the program.
  local words=("${environment[@]}" "$(cd "$folder" && type -P "$1")" "${@:2}")
  echo "exec /busybox env -i ${words[*]@Q}" >guest/command
  [[ -z $capture ]] || touch guest/captures
  version=$(fetch_kernel)
  echo "kernel-check: running $1 $(wc -l <guest/cases) times on Linux $version" >&2
  boot_program_guest "$peak"
  [[ -z $capture ]] || tr -d '\0' <capture.img >"$capture"
  tr -d '\r' <guest.log | jq --null-input --raw-input --raw-output --slurpfile ours ours.json \
    --slurpfile size size.json --from-file "$root/bench/kernel/program.jq"
}
