// Valgrind keeps its own map of the program's address space, and tells a tool
// of each change. This passes those on, with what kind of memory a region is.

#include "tool.h"
// The one above must come first.
#include <pub_tool_aspacehl.h>
#include <pub_tool_aspacemgr.h>
#include <pub_tool_mallocfree.h>

enum { kAdviceDontNeed = 4, kMostSharedFiles = 256 };

// Until the first instruction, the changes are those of Valgrind's loader.
static Bool has_begun = False;
// All that the first thread's stack may grow to.
static Addr stack_start = 0;
static SizeT stack_length = 0;

// Valgrind's map does not say whether a file is shared. During mmap its flags
// do. For mremap and fork, the last files to be mapped as shared are
// remembered.
static enum { kNotInMmap, kMapsPrivate, kMapsShared } mmap_state = kNotInMmap;
static struct {
  ULong device;
  ULong inode;
} shared_files[kMostSharedFiles];
static UInt shared_count = 0;

static Bool IsRemembered(const NSegment* segment) {
  for (UInt i = 0; i < VG_MIN(shared_count, kMostSharedFiles); ++i) {
    if (shared_files[i].device == segment->dev &&
        shared_files[i].inode == segment->ino)
      return True;
  }
  return False;
}

static Bool IsShared(const NSegment* segment) {
  if (mmap_state == kNotInMmap) return IsRemembered(segment);
  if (mmap_state == kMapsShared && !IsRemembered(segment)) {
    const UInt place = shared_count++ % kMostSharedFiles;
    shared_files[place].device = segment->dev;
    shared_files[place].inode = segment->ino;
  }
  return mmap_state == kMapsShared;
}

static ULong FlagsOf(const NSegment* segment) {
  const ULong flags = segment->hasW ? kWireWritable : 0;
  if (segment->kind != SkFileC) return flags;
  return flags | (IsShared(segment) ? kWireSharedFile : kWirePrivateFile);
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
                  FlagsOf(segment));
  }
  VG_(free)(starts);
}

static void OnThreadStart(ThreadId thread) {
  if (has_begun) return;
  has_begun = True;
  stack_length = VG_(thread_get_stack_size)(thread);
  stack_start = VG_(thread_get_stack_max)(thread) - stack_length + 1;
  AnnounceAllRegions();
}

static void OnMap(Addr start, SizeT length, Bool reads, Bool writes,
                  Bool executes, ULong debug_info) {
  (void)reads, (void)writes, (void)executes, (void)debug_info;
  const NSegment* const segment = VG_(am_find_nsegment)(start);
  if (segment != NULL) AnnounceRange(kWireMap, start, length, FlagsOf(segment));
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
  AnnounceRange(kWireMove, from, length, to);
}

void RegionsBeforeSystemCall(UInt number, const UWord* arguments) {
  if (number == __NR_mmap)
    mmap_state = arguments[3] & VKI_MAP_SHARED ? kMapsShared : kMapsPrivate;
}

void RegionsAfterSystemCall(UInt number, const UWord* arguments,
                            SysRes result) {
  mmap_state = kNotInMmap;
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
