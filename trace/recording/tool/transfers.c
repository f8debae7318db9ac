// The calls that move bytes between a descriptor and a buffer, or between two
// descriptors. Only the bytes that were moved count.

#include "tool.h"

// Valgrind's headers lack these numbers of Linux's.
enum {
#if defined(VGA_arm64)
  kOpenDirect = 0200000,
#elif defined(VGA_ppc64le) || defined(VGA_ppc64be)
  kOpenDirect = 0400000,
#else
  kOpenDirect = 040000,
#endif
  kOpenDataSync = 010000,
  kWriteSyncs = 0x02 | 0x04,  // Of pwritev2.
  kNullDevice = 1 << 8 | 3,
};

// How a call's arguments are laid out. The descriptor comes first, then the
// buffer or a vector of them, then a count, and then any offset. sendmsg has
// its vector in a header.
typedef struct {
  UInt number;
  Bool is_write;
  Bool has_vector;
  Bool has_offset;
} Shape;

static const Shape kShapes[] = {
    {__NR_read, False, False, False},   {__NR_write, True, False, False},
    {__NR_pread64, False, False, True}, {__NR_pwrite64, True, False, True},
    {__NR_readv, False, True, False},   {__NR_writev, True, True, False},
    {__NR_preadv, False, True, True},   {__NR_pwritev, True, True, True},
    {__NR_preadv2, False, True, True},  {__NR_pwritev2, True, True, True},
    {__NR_sendto, True, False, False},  {__NR_recvfrom, False, False, False},
    {__NR_sendmsg, True, True, False},
};

static const Shape* ShapeOf(UInt number) {
  for (SizeT i = 0; i < sizeof(kShapes) / sizeof(kShapes[0]); ++i) {
    if (kShapes[i].number == number) return &kShapes[i];
  }
  return NULL;
}

static Bool CopiesBetweenDescriptors(UInt number) {
  return number == __NR_sendfile || number == __NR_copy_file_range ||
         number == __NR_splice;
}

// What a write must read first depends on how long the file was before it.
void TransfersBeforeCall(Call* call) {
  const Shape* const shape = ShapeOf(call->number);
  if (shape == NULL && !CopiesBetweenDescriptors(call->number)) return;
  call->moves_bytes = True;
  const Bool is_first = shape != NULL || call->number == __NR_sendfile;
  call->target = AboutDescriptor((Int)call->arguments[is_first ? 0 : 2]);
}

static Int FlagsOf(Int descriptor) {
  return VG_MAX(VG_(fcntl)(descriptor, VKI_F_GETFL, 0), 0);
}

// Where the bytes lie that have just moved the descriptor's own position on.
static ULong StartBeforePosition(Int descriptor, ULong length) {
  const Off64T position = VG_(lseek)(descriptor, 0, VKI_SEEK_CUR);
  return position < (Off64T)length ? 0 : (ULong)position - length;
}

static Bool IsNullDevice(Int descriptor) {
  struct vg_stat status;
  return VG_(fstat)(descriptor, &status) == 0 && VKI_S_ISCHR(status.mode) &&
         status.rdev == kNullDevice;
}

// `file.place` is the buffer. O_DIRECT goes round the cache, once the dirty
// pages are out of its way.
static void Move(Message file, Bool is_write, Bool is_direct, ULong start,
                 ULong length) {
  const Bool has_file = (file.flags & kWireHasFile) != 0;
  if (has_file && !is_direct)
    return AnnounceRange(is_write ? kWireWrite : kWireRead, file, start,
                         length);
  if (has_file)
    AnnounceRange(is_write ? kWireUncache : kWireSync, file, start, length);
  if (file.place != 0 && !(is_write && IsNullDevice(file.descriptor)))
    Touch(file.place, length, !is_write);
}

static void MoveThroughBuffers(const Call* call, const Shape* shape) {
  const UWord* const arguments = call->arguments;
  Message file = call->target;
  const Bool has_file = (file.flags & kWireHasFile) != 0;
  const Int flags = has_file ? FlagsOf(file.descriptor) : 0;
  ULong start = 0;
  if (shape->is_write && (flags & VKI_O_APPEND) != 0) {
    start = file.file.size;
  } else if (shape->has_offset && arguments[3] != kEnd) {
    start = arguments[3];
  } else if (has_file) {
    start = StartBeforePosition(file.descriptor, call->result);
  }

  // With MSG_TRUNC, the result can be more than the buffer holds.
  const ULong moved =
      shape->has_vector ? call->result : VG_MIN(call->result, arguments[2]);
  // NOLINTBEGIN(performance-no-int-to-ptr): the program passed a pointer.
  const struct vki_iovec whole = {(void*)arguments[1], moved};
  const struct vki_iovec* part =
      shape->has_vector ? (const struct vki_iovec*)arguments[1] : &whole;
  if (call->number == __NR_sendmsg)
    part = ((const struct vki_msghdr*)arguments[1])->msg_iov;
  // NOLINTEND(performance-no-int-to-ptr)
  for (ULong done = 0; done < moved; ++part) {
    const ULong length = VG_MIN(part->iov_len, moved - done);
    if (shape->has_vector) Touch((Addr)part, sizeof(*part), False);
    file.place = (Addr)part->iov_base;
    Move(file, shape->is_write, (flags & kOpenDirect) != 0, start + done,
         length);
    done += length;
  }
  if (shape->is_write && has_file &&
      ((flags & kOpenDataSync) != 0 ||
       (call->number == __NR_pwritev2 && (arguments[5] & kWriteSyncs) != 0)))
    AnnounceRange(kWireSync, file, start, call->result);
}

// `offset` points to where the bytes end, or is null.
static void MoveWithinKernel(Message file, Bool is_write, UWord offset,
                             ULong length) {
  if ((file.flags & kWireHasFile) == 0) return;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the program passed a pointer.
  const ULong* const end = (const ULong*)offset;
  Move(file, is_write, (FlagsOf(file.descriptor) & kOpenDirect) != 0,
       end != NULL ? *end - length
                   : StartBeforePosition(file.descriptor, length),
       length);
}

void TransfersAfterCall(const Call* call) {
  if (!call->moves_bytes || call->result == 0) return;
  const Shape* const shape = ShapeOf(call->number);
  if (shape != NULL) return MoveThroughBuffers(call, shape);
  const Bool is_sendfile = call->number == __NR_sendfile;
  const UWord* const source = call->arguments + (is_sendfile ? 1 : 0);
  MoveWithinKernel(AboutDescriptor((Int)source[0]), False, source[1],
                   call->result);
  MoveWithinKernel(call->target, True, is_sendfile ? 0 : call->arguments[3],
                   call->result);
}
