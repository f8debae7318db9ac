// A Valgrind tool that sends a program's memory accesses, and the changes to
// its address space, to pagesim in the form of wire.h. It links against
// Valgrind's core, so it is shipped as source, and tool_builder.cc compiles it
// on the user's machine. Threads need no lock, because Valgrind runs one at a
// time.

#ifndef PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_
#define PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_

#include <pub_tool_basics.h>
#include <pub_tool_xarray.h>
// The two above must come first.
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_machine.h>
#include <pub_tool_tooliface.h>
#include <pub_tool_vki.h>
#include <pub_tool_vkiscnums.h>

#include "wire.h"

// main.c starts the tool, follows processes, and sends.

// The accesses that wait to be sent. The first word is for the message's kind.
extern ULong buffer[kWireMostWords];
extern ULong* cursor;
extern Bool skips_fetches;
extern Int page_shift;

void Flush(void);
// It flushes first. The first of `words` is left for the kind.
void Announce(enum WireKind kind, ULong* words, SizeT bytes);

// instrument.c makes the program fill the buffer.

IRSB* Instrument(VgCallbackClosure* closure, IRSB* in,
                 const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word);

// regions.c follows the address space.

void TrackRegions(void);
void AnnounceAllRegions(void);
void RegionsBeforeSystemCall(UInt number, const UWord* arguments);
void RegionsAfterSystemCall(UInt number, const UWord* arguments, SysRes result);

#endif  // PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_
