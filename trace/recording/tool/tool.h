// A Valgrind tool that sends a program's memory accesses, and what it does to
// its address space and its files, to pagesim in the form of wire.h. It links
// against Valgrind's core, so it is shipped as source, and tool_builder.cc
// compiles it on the user's machine. Threads need no lock, because Valgrind
// runs one at a time.

#ifndef PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_
#define PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_

#include <pub_tool_basics.h>
#include <pub_tool_xarray.h>
// The two above must come first.
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_machine.h>
#include <pub_tool_mallocfree.h>
#include <pub_tool_tooliface.h>
#include <pub_tool_vki.h>
#include <pub_tool_vkiscnums.h>

#include "wire.h"

// The core has these, but does not declare them to tools.
extern Int VG_(fcntl)(Int descriptor, Int command, Addr argument);
extern SysRes VG_(do_syscall)(UWord number, UWord, UWord, UWord, UWord, UWord,
                              UWord, UWord, UWord);

typedef struct WireMessage Message;

// For madvise and posix_fadvise alike, 0 is normal and 1 is random.
enum { kAdviceSequential = 2 };

// As a length, it means all that follows the start.
#define kEnd (~0ULL)

// Valgrind keeps a program below 64 GiB, and the heap gets the last quarter.
#define kHeapStart (48ULL << 30)

// What a thread's system call is doing. Others may run while it waits.
typedef struct {
  UInt number;
  UWord arguments[6];
  ULong result;  // Once it has succeeded.
  // transfers.c reports its buffers, in step with the pages of the file.
  Bool moves_bytes;
  // The file that it is about to write, as it was beforehand.
  Message target;
  // If above 0, our descriptor for the file whose name it removes.
  Int held;
} Call;

// main.c starts the tool, follows processes, and sends.

// The accesses that wait to be sent. The first word is for the message's kind.
extern ULong buffer[kWireMostWords];
extern ULong* cursor;
extern Bool skips_fetches;
extern Int page_shift;

void Flush(void);
static inline void PutWord(ULong word) {
  if (cursor == buffer + kWireMostWords) Flush();
  *cursor++ = word;
}
// These flush first. `name` may be null.
void Announce(enum WireKind kind, Message message, const HChar* name);
void AnnounceRange(enum WireKind kind, Message message, ULong start,
                   ULong length);
Call* CallOf(ThreadId thread);

// instrument.c makes the program fill the buffer.

IRSB* Instrument(VgCallbackClosure* closure, IRSB* in,
                 const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word);

IRExpr* Constant(ULong value);
// Valgrind wants each step of an expression in a temporary of its own.
IRExpr* Compute(IRSB* out, IRType type, IRExpr* value);
IRExpr* Apply(IRSB* out, IROp operation, IRExpr* left, IRExpr* right);

// repeats.c drops the accesses that a filter would, before they are sent.

// The constants in the code for a read that MakeWrite must change.
typedef struct {
  IRConst* bits;
  IRConst* table;  // Null without a filter.
} Check;

void DropRepeats(ULong filter);
Bool DropsRepeats(void);
// The next access to each page is kept.
void ForgetRepeats(void);
// `bits` are the low bits of the access's word. `condition` may be null.
Check AddCheck(IRSB* out, IRExpr* address, ULong bits, IRExpr* condition);
void MakeWrite(Check check);

// stacks.c follows calls. Its other functions do nothing unless TrackStacks has
// been called, which needs a filter.

void TrackStacks(void);
// Says where the running thread is, for the accesses that follow.
void SendStack(void);
// In the child of a fork.
void ForgetStackSent(void);

// That of a block so far.
typedef struct {
  Addr address;
  IRExpr* stack_pointer;  // As it finds it. Null unless the block returns.
} LastInstruction;

IRExpr* StackPointerIfReturns(IRSB* out, const VexGuestLayout* layout);
// For a block that is complete.
void AddCallOrReturn(IRSB* out, const VexGuestLayout* layout,
                     LastInstruction last);

// regions.c follows the address space.

void TrackRegions(void);
// Gives brk room to grow, where Valgrind would stop it at 8 MB.
void MakeRoomForHeap(void);
void RegionsBeforeFork(void);
// In the child, which inherits no locks.
void RegionsAfterFork(void);
void RegionsAfterCall(const Call* call);

// placement.c puts mappings where Linux would.

void PlaceMappings(void);
// For a block that is complete. It does nothing unless PlaceMappings has been
// called.
void AddHintIfCalls(IRSB* block);
// After each system call, which must leave its arguments as they were.
void TakeHintBack(ThreadId thread);

// touches.c reports the program's memory that the kernel reads and writes.

void TrackTouches(void);
// It does nothing unless TrackTouches has been called.
void Touch(Addr start, SizeT length, Bool is_write);

// files.c follows files.

// Its flags have kWireHasFile only for a file that has pages to cache.
Message AboutDescriptor(Int descriptor);
Message AboutPath(Int folder, UWord path);
// It lasts until the next call.
const HChar* NameOfDescriptor(Int descriptor);
void AnnounceInheritedFiles(void);
void FilesBeforeCall(Call* call);
void FilesAfterCall(const Call* call);

// transfers.c follows read, write and their relatives.

void TransfersBeforeCall(Call* call);
void TransfersAfterCall(const Call* call);

#endif  // PAGESIM_TRACE_RECORDING_TOOL_TOOL_H_
