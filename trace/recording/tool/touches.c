// Valgrind knows which of the program's memory each system call reads and
// writes. This turns that into accesses, one for each page.

#include "tool.h"
// The one above must come first.
#include <pub_tool_aspacemgr.h>

// A program ends its warm-up by passing this path to any system call.
static const HChar kMarker[] = "pagesim:warm";

static Bool is_tracking = False;

void Touch(Addr start, SizeT length, Bool is_write) {
  const UInt rights = is_write ? VKI_PROT_WRITE : VKI_PROT_READ;
  // The kernel would refuse the call, and that is no violation.
  if (!is_tracking || !VG_(am_is_valid_for_client)(start, length, rights))
    return;
  const Addr last_in_page = ((Addr)1 << page_shift) - 1;
  SendStack();
  for (Addr at = start; at < start + length; at = (at | last_in_page) + 1)
    PutWord((ULong)at << kWireAddressShift | 1 << kWireSizeShift | is_write);
}

static void OnRead(CorePart part, ThreadId thread, const HChar* what,
                   Addr start, SizeT length) {
  (void)part, (void)what;
  if (!CallOf(thread)->moves_bytes) Touch(start, length, False);
}

static void OnWritten(CorePart part, ThreadId thread, Addr start,
                      SizeT length) {
  (void)part;
  if (!CallOf(thread)->moves_bytes) Touch(start, length, True);
}

static void OnReadOfText(CorePart part, ThreadId thread, const HChar* what,
                         Addr start) {
  (void)part, (void)thread, (void)what;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the program passed a pointer.
  const HChar* const text = (const HChar*)start;
  for (SizeT length = 0;; ++length) {
    if ((length == 0 || VG_IS_PAGE_ALIGNED(start + length)) &&
        !VG_(am_is_valid_for_client)(start + length, 1, VKI_PROT_READ))
      return;
    if (text[length] != 0) continue;
    Touch(start, length + 1, False);
    if (VG_STREQ(text, kMarker)) Announce(kWireEndWarmup, (Message){0}, NULL);
    return;
  }
}

void TrackTouches(void) {
  is_tracking = True;
  VG_(track_pre_mem_read)(OnRead);
  VG_(track_pre_mem_read_asciiz)(OnReadOfText);
  VG_(track_post_mem_write)(OnWritten);
}
