// Valgrind keeps its own map of the program's address space, and tells a tool
// of each change. This passes those on, with what kind of memory a region is.

#include "tool.h"
// The one above must come first.
#include <pub_tool_aspacehl.h>
#include <pub_tool_aspacemgr.h>
#include <pub_tool_mallocfree.h>
#include <pub_tool_rangemap.h>

enum { kAdviceDontNeed = 4 };

// Until the first instruction, the changes are those of Valgrind's loader.
static Bool has_begun = False;
// All that the first thread's stack may grow to.
static Addr stack_start = 0;
static SizeT stack_length = 0;

// Valgrind's map does not say whether a file is shared, so this one does. It is
// 1 where it is.
static RangeMap* sharing = NULL;
static Bool is_in_mmap = False;
static Bool maps_shared = False;  // By that call's flags.

static Bool IsShared(Addr address) {
  UWord first = 0;
  UWord last = 0;
  UWord is_shared = 0;
  VG_(lookupRangeMap)(&first, &last, &is_shared, sharing, address);
  return is_shared != 0;
}

static void SetShared(Addr start, SizeT length, Bool is_shared) {
  if (length > 0)
    VG_(bindRangeMap)(sharing, start, start + length - 1, is_shared);
}

// Mapping /dev/zero is an old way to ask for anonymous memory.
static ULong FlagsAt(const NSegment* segment, Addr address) {
  const ULong flags = segment->hasW ? kWireWritable : 0;
  const HChar* const file = VG_(am_get_filename)(segment);
  if (segment->kind != SkFileC || (file != NULL && VG_STREQ(file, "/dev/zero")))
    return flags;
  return flags | (IsShared(address) ? kWireSharedFile : kWirePrivateFile);
}

static void AnnounceRange(enum WireKind kind, Addr start, SizeT length,
                          ULong detail) {
  ULong words[] = {0, start, start + length - 1, detail};
  if (has_begun && length > 0) Announce(kind, words, sizeof(words));
}

void AnnounceAllRegions(void) {
  AnnounceRange(kWireMap, stack_start, stack_length, kWireWritable);
  Int count = 0;
  Addr* const starts =
      VG_(get_segment_starts)(SkAnonC | SkFileC | SkShmC, &count);
  for (Int i = 0; i < count; ++i) {
    const NSegment* const segment = VG_(am_find_nsegment)(starts[i]);
    AnnounceRange(kWireMap, segment->start, segment->end - segment->start + 1,
                  FlagsAt(segment, segment->start));
  }
  VG_(free)(starts);
}

static void OnThreadStart(ThreadId thread) {
  if (has_begun) return;
  has_begun = True;
  sharing = VG_(newRangeMap)(VG_(malloc), "pagesim.sharing", VG_(free), 0);
  stack_length = VG_(thread_get_stack_size)(thread);
  stack_start = VG_(thread_get_stack_max)(thread) - stack_length + 1;
  AnnounceAllRegions();
}

static void OnMap(Addr start, SizeT length, Bool reads, Bool writes,
                  Bool executes, ULong debug_info) {
  (void)reads, (void)writes, (void)executes, (void)debug_info;
  const NSegment* const segment = VG_(am_find_nsegment)(start);
  if (!has_begun || segment == NULL) return;
  // Otherwise mremap is making the mapping before it longer.
  SetShared(start, length, is_in_mmap ? maps_shared : IsShared(start - 1));
  AnnounceRange(kWireMap, start, length, FlagsAt(segment, start));
}

static void OnHeapGrowth(Addr start, SizeT length, ThreadId thread) {
  (void)thread;
  AnnounceRange(kWireMap, start, length, kWireWritable);
}

static void OnProtect(Addr start, SizeT length, Bool reads, Bool writes,
                      Bool executes) {
  (void)reads, (void)executes;
  AnnounceRange(kWireProtect, start, length, writes ? kWireWritable : 0);
}

static void OnUnmap(Addr start, SizeT length) {
  AnnounceRange(kWireUnmap, start, length, 0);
}

static void OnMove(Addr from, Addr to, SizeT length) {
  SetShared(to, length, IsShared(from));
  AnnounceRange(kWireMove, from, length, to);
}

void RegionsBeforeSystemCall(UInt number, const UWord* arguments) {
  is_in_mmap = number == __NR_mmap;
  maps_shared = is_in_mmap && (arguments[3] & VKI_MAP_SHARED) != 0;
}

void RegionsAfterSystemCall(UInt number, const UWord* arguments,
                            SysRes result) {
  is_in_mmap = False;
  if (number == __NR_madvise && arguments[2] == kAdviceDontNeed &&
      !sr_isError(result))
    AnnounceRange(kWireDiscard, arguments[0], VG_PGROUNDUP(arguments[1]), 0);
}

void TrackRegions(void) {
  VG_(track_pre_thread_first_insn)(OnThreadStart);
  VG_(track_new_mem_mmap)(OnMap);
  VG_(track_new_mem_brk)(OnHeapGrowth);
  VG_(track_change_mem_mprotect)(OnProtect);
  VG_(track_die_mem_munmap)(OnUnmap);
  VG_(track_die_mem_brk)(OnUnmap);
  VG_(track_copy_mem_remap)(OnMove);
}
