# shellcheck shell=bash
# Builds and boots the guest of scripts/kernel-check, within the working folder.
# The caller defines `root` and `fail`.
# shellcheck disable=SC2154

# Unpacks Debian's kernel, and does not install it. Prints its version.
fetch_kernel() {
  local package=${KERNEL_DEB:-} name
  if [[ -z $package ]]; then
    # Linux 6.12 is an extra in Debian 12, and the usual kernel of Debian 13.
    for name in linux-image-6.12-cloud-amd64 linux-image-cloud-amd64; do
      package=$(apt-cache depends "$name" 2>/dev/null | awk '/Depends: linux-image-6\.12/ { print $2 }') || true
      [[ -z $package ]] || break
    done
    [[ -n $package ]] ||
      fail "apt knows no Linux 6.12 for amd64; run apt-get update, or set KERNEL_DEB to such a package"
    apt-get download "$package" >download.log 2>&1 || fail "cannot download $package: $(tail -n 1 download.log)"
    package=$(echo ./linux-image-*.deb)
  fi
  mkdir kernel
  dpkg-deb --fsys-tarfile "$package" | tar --extract --directory kernel --wildcards '*/vmlinuz-*' '*/brd.ko*'
  dpkg-deb --field "$package" Version
}

# Makes the folder `guest`, which lacks only the plans and the cases.
build_guest() {
  mkdir -p guest/bin
  cp /bin/busybox guest/bin/
  ln -s busybox guest/bin/sh
  cp "$root/bench/kernel/init" guest/
  find kernel -name 'brd.ko*' -exec xz --decompress --force --stdout {} + >guest/brd.ko
  "${CC:-cc}" -O2 -static "$root/bench/kernel/replay.c" -o guest/replay
}

# boot_guest CASES PAGES runs the cases of a file, on traces of at most so many
# pages, and leaves the guest's output in CASES.log.
boot_guest() {
  local cases=$1 pages=$2
  cp -al guest "$cases.root"
  cp "$cases" "$cases.root/cases"
  echo $((8 * pages + 65536)) >"$cases.root/swap_kib"
  (cd "$cases.root" && find . | sort | cpio --create --format=newc --quiet) >"$cases.cpio"
  # Each page may need a frame, a place in swap and a page table.
  local megabytes=$((384 + 3 * pages / 256 + 3 * $(du -sm guest | cut -f 1)))
  # With -icount the guest's clock follows its instructions, so a boot repeats itself.
  qemu-system-x86_64 -accel tcg -nic none -smp 1 -m "$megabytes" -nodefaults -no-reboot \
    -display none -serial "file:$cases.log" -icount shift=0,sleep=off -rtc base=2026-01-01,clock=vm -seed 1 \
    -kernel kernel/boot/vmlinuz-* -initrd "$cases.cpio" \
    -append "console=ttyS0 quiet panic=-1 nokaslr mitigations=off init_on_alloc=0 \
transparent_hugepage=never rootfstype=ramfs cryptomgr.notests psi=0 tsc=reliable \
randomize_kstack_offset=off cgroup.memory=nokmem"
  grep -q 'all cases done' "$cases.log" ||
    fail "the guest stopped early; with too few frames, Linux kills the program. Its first lines were:
$(head -n 8 "$cases.log")"
}
