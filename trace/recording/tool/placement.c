// Puts a program's mappings where Linux would. That decides which ranges can
// have huge pages, and which pages fault-around finds together.
//
// Valgrind takes the lowest gap that fits. Linux takes the highest, and aligns
// some large mappings to 2 MiB. So when a program leaves the choice to the
// kernel, this gives mmap the address as a hint, which Valgrind follows.

#include "tool.h"
// The one above must come first.
#include <libvex_guest_offsets.h>
#include <pub_tool_aspacehl.h>
#include <pub_tool_aspacemgr.h>

// Other processors pass arguments in other registers, and keep Valgrind's
// places.
#ifdef VGA_amd64

enum { kHugePageBytes = 2 << 20, kMapLow = 0x40 };

// A gap lies between these mappings and the heap.
static const Addr kTop = kHeapStart - (1ULL << 30);

static Bool is_placing = False;
static Bool has_hinted = False;

// The end of the highest gap of that length, or 0.
static Addr EndOfGap(SizeT length) {
  Int count = 0;
  Addr* const starts = VG_(get_segment_starts)(
      SkAnonC | SkFileC | SkShmC | SkAnonV | SkFileV | SkResvn, &count);
  Addr end = kTop;
  Bool fits = False;
  for (Int i = count - 1; i >= 0 && !fits; --i) {
    if (starts[i] >= end) continue;
    const Addr last_below = VG_(am_find_nsegment)(starts[i])->end;
    fits = last_below < end && end - last_below > length;
    if (!fits) end = starts[i];
  }
  VG_(free)(starts);
  return fits ? end : 0;
}

// Returns what the call's first argument is to be.
static UWord Hint(UWord number, UWord address, UWord bytes, UWord flags,
                  UWord offset) {
  if (number != __NR_mmap || address != 0 || bytes == 0 || bytes > kTop ||
      (flags & (VKI_MAP_FIXED | kMapLow)) != 0)
    return address;
  const SizeT length = VG_PGROUNDUP(bytes);
  const Bool is_anonymous = (flags & VKI_MAP_ANONYMOUS) != 0;
  const UWord skew = is_anonymous ? 0 : offset % kHugePageBytes;
  // ext4 aligns a mapping that holds a whole aligned 2 MiB of its file.
  const Bool aligns =
      is_anonymous
          ? length % kHugePageBytes == 0 && (flags & VKI_MAP_SHARED) == 0
          : length >=
                kHugePageBytes + (VG_ROUNDUP(skew, kHugePageBytes) - skew);
  const Addr end = EndOfGap(length + (aligns ? kHugePageBytes : 0));
  if (end == 0) return address;
  has_hinted = True;
  return aligns ? VG_ROUNDDN(end - length - skew, kHugePageBytes) + skew
                : end - length;
}

static IRExpr* Register(IRSB* block, Int offset) {
  return Compute(block, Ity_I64, IRExpr_Get(offset, Ity_I64));
}

void PlaceMappings(void) { is_placing = True; }

void AddHintIfCalls(IRSB* block) {
  if (!is_placing || block->jumpkind != Ijk_Sys_syscall) return;
  IRExpr** const arguments = mkIRExprVec_5(
      Register(block, OFFSET_amd64_RAX), Register(block, OFFSET_amd64_RDI),
      Register(block, OFFSET_amd64_RSI), Register(block, OFFSET_amd64_R10),
      Register(block, OFFSET_amd64_R9));
  const IRTemp hint = newIRTemp(block->tyenv, Ity_I64);
  addStmtToIRSB(block, IRStmt_Dirty(unsafeIRDirty_1_N(
                           hint, 0, "Hint", VG_(fnptr_to_fnentry)((void*)Hint),
                           arguments)));
  addStmtToIRSB(block, IRStmt_Put(OFFSET_amd64_RDI, IRExpr_RdTmp(hint)));
}

void TakeHintBack(ThreadId thread) {
  const UWord none = 0;
  if (has_hinted)
    VG_(set_shadow_regs_area)(thread, 0, OFFSET_amd64_RDI, sizeof(none),
                              (const UChar*)&none);
  has_hinted = False;
}

#else

void PlaceMappings(void) {}
void AddHintIfCalls(IRSB* block) { (void)block; }
void TakeHintBack(ThreadId thread) { (void)thread; }

#endif
