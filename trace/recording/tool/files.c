// Tells which file a descriptor or a path stands for, and follows the calls
// that open, close, delete, cut and sync files.

#include "tool.h"

// Valgrind's headers lack these numbers of Linux's.
enum {
  kOpenPathOnly = 010000000,
  kOpenCloseOnExec = 02000000,
#if defined(VGA_arm64) || defined(VGA_ppc64le) || defined(VGA_ppc64be)
  kOpenNoFollow = 0100000,
#else
  kOpenNoFollow = 0400000,
#endif
  kTmpfs = 0x01021994,
  kFuse = 0x65735546,
  kAdviceWillNeed = 3,
  kAdviceDontNeed = 4,
  kPunchHoleOrZeroRange = 0x02 | 0x10,
  kCloseOnlyOnExec = 4,
  kSyncRangeWrite = 2,
};

// Valgrind's own descriptors start here. It does not declare this to tools.
extern Int VG_(fd_hard_limit);

// Files in /proc and the like are made up as they are read, and take no blocks.
static UInt FlagsOfFileSystem(Int descriptor, ULong device) {
  static ULong last_device = kEnd;
  static UInt last_flags = 0;
  struct vki_statfs system;
  if (device == last_device) return last_flags;
  if (sr_isError(VG_(do_syscall)(__NR_fstatfs, (UWord)descriptor,
                                 (UWord)&system, 0, 0, 0, 0, 0, 0)))
    return 0;
  last_device = device;
  last_flags = system.f_blocks > 0 || system.f_type == kFuse ? kWireHasFile : 0;
  if (system.f_type == kTmpfs) last_flags = kWireHasFile | kWireIsInMemory;
  return last_flags;
}

Message AboutDescriptor(Int descriptor) {
  Message about = {.descriptor = descriptor};
  struct vg_stat status;
  if (VG_(fstat)(descriptor, &status) != 0) return about;
  if (VKI_S_ISBLK(status.mode)) {
    about.file = (struct WireFile){kEnd - 1, status.rdev, kEnd};
    about.flags = kWireHasFile;
  } else if (VKI_S_ISREG(status.mode)) {
    about.file = (struct WireFile){status.dev, status.ino, (ULong)status.size};
    about.flags = FlagsOfFileSystem(descriptor, status.dev) |
                  (status.nlink == 0 ? kWireIsUnlinked : 0);
  }
  return about;
}

// Closing any other kind of descriptor would release the program's locks.
static Int OpenPath(Int folder, UWord path, UWord flags) {
  const SysRes opened =
      VG_(do_syscall)(__NR_openat, (UWord)folder, path,
                      kOpenPathOnly | kOpenCloseOnExec | flags, 0, 0, 0, 0, 0);
  return sr_isError(opened) ? -1 : (Int)sr_Res(opened);
}

// The program does not have this descriptor.
static Message AboutOurs(Int descriptor) {
  Message about = AboutDescriptor(descriptor);
  about.descriptor = -1;
  return about;
}

Message AboutPath(Int folder, UWord path) {
  const Int descriptor = OpenPath(folder, path, 0);
  const Message about = AboutOurs(descriptor);
  VG_(close)(descriptor);
  return about;
}

const HChar* NameOfDescriptor(Int descriptor) {
  static HChar name[VKI_PATH_MAX];
  HChar link[32];
  VG_(sprintf)(link, "/proc/self/fd/%d", descriptor);
  const SSizeT length = VG_(readlink)(link, name, sizeof(name) - 1);
  name[VG_MAX(length, 0)] = 0;
  return name;
}

static void AnnounceDescriptor(enum WireKind kind, Int descriptor) {
  const Message about = AboutDescriptor(descriptor);
  if ((about.flags & kWireHasFile) != 0)
    Announce(kind, about, NameOfDescriptor(descriptor));
}

// Any higher one becomes known when it is used.
void AnnounceInheritedFiles(void) {
  for (Int descriptor = 0; descriptor < 256; ++descriptor)
    AnnounceDescriptor(kWireInherited, descriptor);
}

static void AnnounceOnFile(enum WireKind kind, Message about, ULong start,
                           ULong length) {
  if ((about.flags & kWireHasFile) != 0)
    AnnounceRange(kind, about, start, length);
}

static void AnnounceClose(UWord first, UWord last) {
  Announce(kWireClose, (Message){.first = (UInt)first, .last = (UInt)last},
           NULL);
}

// For a name that is about to go. While we hold the file, no other process can
// get its inode for a new one, and tell pagesim of that first.
static void NoteUnlink(Call* call, Int folder, UWord path) {
  const Int descriptor = OpenPath(folder, path, kOpenNoFollow);
  call->held =
      VG_(fcntl)(descriptor, VKI_F_DUPFD_CLOEXEC, (Addr)VG_(fd_hard_limit));
  VG_(close)(descriptor);
}

void FilesBeforeCall(Call* call) {
  const UWord* const arguments = call->arguments;
  switch (call->number) {
#ifdef __NR_unlink
    case __NR_unlink:
      return NoteUnlink(call, VKI_AT_FDCWD, arguments[0]);
    case __NR_rename:
      return NoteUnlink(call, VKI_AT_FDCWD, arguments[1]);
#endif
    // This closes even if it fails, and may free the inode.
    case __NR_close:
      return AnnounceClose(arguments[0], arguments[0]);
    case __NR_unlinkat:
      return NoteUnlink(call, (Int)arguments[0], arguments[1]);
    case __NR_renameat2:
    case __NR_renameat:
      return NoteUnlink(call, (Int)arguments[2], arguments[3]);
    default:
      return;
  }
}

static void AnnounceOpen(Int descriptor, UWord flags) {
  AnnounceDescriptor(kWireOpen, descriptor);
  if ((flags & VKI_O_TRUNC) != 0)
    AnnounceOnFile(kWirePunch, AboutDescriptor(descriptor), 0, kEnd);
}

// For the descriptors that travel with a message on a socket.
static void AnnouncePassed(enum WireKind kind, UWord header) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the program passed a pointer.
  struct vki_msghdr* const message = (struct vki_msghdr*)header;
  for (struct vki_cmsghdr* part = VKI_CMSG_FIRSTHDR(message); part != NULL;
       part = VKI_CMSG_NXTHDR(message, part)) {
    if (part->cmsg_level != VKI_SOL_SOCKET || part->cmsg_type != VKI_SCM_RIGHTS)
      continue;
    const Int* const descriptors = (const Int*)VKI_CMSG_DATA(part);
    for (SizeT i = 0; i < (part->cmsg_len - sizeof(*part)) / sizeof(Int); ++i)
      AnnounceDescriptor(kind, descriptors[i]);
  }
}

static void DescriptorsAfterCall(const Call* call) {
  const UWord* const arguments = call->arguments;
  const Int made = (Int)call->result;
  switch (call->number) {
#ifdef __NR_open
    case __NR_open:
      return AnnounceOpen(made, arguments[1]);
    case __NR_creat:
      return AnnounceOpen(made, VKI_O_TRUNC);
    case __NR_dup2:
#endif
    case __NR_dup3:
      if (arguments[0] != arguments[1])
        AnnounceClose(arguments[1], arguments[1]);
      return AnnounceOpen(made, 0);
    case __NR_openat:
      return AnnounceOpen(made, arguments[2]);
    case __NR_fcntl:
      if (arguments[1] != VKI_F_DUPFD && arguments[1] != VKI_F_DUPFD_CLOEXEC)
        return;
      return AnnounceOpen(made, 0);
    case __NR_dup:
    case __NR_memfd_create:
      return AnnounceOpen(made, 0);
    case __NR_sendmsg:
      return AnnouncePassed(kWireSent, arguments[1]);
    case __NR_recvmsg:
      return AnnouncePassed(kWireReceived, arguments[1]);
#ifdef __NR_close_range
    case __NR_close_range:
      if ((arguments[2] & kCloseOnlyOnExec) != 0) return;
      return AnnounceClose(arguments[0], arguments[1]);
#endif
    default:
      return;
  }
}

// Where a length of 0 stands for the rest of the file.
static ULong OrRest(UWord length) { return length == 0 ? kEnd : length; }

static void AnnounceReadAhead(Message about, ULong start, ULong length) {
  if (start < about.file.size)
    AnnounceOnFile(kWireRead, about, start,
                   VG_MIN(length, about.file.size - start));
}

static void AnnounceAdvice(Message about, ULong start, ULong length,
                           UWord advice) {
  if (advice == kAdviceWillNeed) AnnounceReadAhead(about, start, length);
  if (advice == kAdviceDontNeed)
    AnnounceOnFile(kWireUncache, about, start, length);
  about.place = advice;
  if (advice <= kAdviceSequential) AnnounceOnFile(kWireAdvise, about, 0, kEnd);
}

static void ContentAfterCall(const Call* call) {
  const UWord* const arguments = call->arguments;
  const Int descriptor = (Int)arguments[0];
  switch (call->number) {
    case __NR_fsync:
    case __NR_fdatasync:
      return AnnounceOnFile(kWireSync, AboutDescriptor(descriptor), 0, kEnd);
    case __NR_sync_file_range:
      if ((arguments[3] & kSyncRangeWrite) == 0) return;
      return AnnounceOnFile(kWireSync, AboutDescriptor(descriptor),
                            arguments[1], OrRest(arguments[2]));
    case __NR_sync:
    case __NR_syncfs:
      return Announce(kWireSyncAll, (Message){0}, NULL);
    case __NR_truncate:
      return AnnounceOnFile(kWirePunch, AboutPath(VKI_AT_FDCWD, arguments[0]),
                            arguments[1], kEnd);
    case __NR_ftruncate:
      return AnnounceOnFile(kWirePunch, AboutDescriptor(descriptor),
                            arguments[1], kEnd);
    case __NR_fallocate:
      if ((arguments[1] & kPunchHoleOrZeroRange) == 0) return;
      return AnnounceOnFile(kWirePunch, AboutDescriptor(descriptor),
                            arguments[2], arguments[3]);
    case __NR_readahead:
      return AnnounceReadAhead(AboutDescriptor(descriptor), arguments[1],
                               arguments[2]);
    case __NR_fadvise64:
      return AnnounceAdvice(AboutDescriptor(descriptor), arguments[1],
                            OrRest(arguments[2]), arguments[3]);
    default:
      return;
  }
}

void FilesAfterCall(const Call* call) {
  DescriptorsAfterCall(call);
  ContentAfterCall(call);
  if (call->held > 0)
    AnnounceOnFile(kWireLinks, AboutOurs(call->held), 0, kEnd);
  // A file that was opened with O_TMPFILE gets its name so.
  if (call->number == __NR_linkat)
    AnnounceOnFile(kWireLinks,
                   AboutPath((Int)call->arguments[2], call->arguments[3]), 0,
                   kEnd);
}
