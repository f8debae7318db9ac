// Keeps each thread's open calls, by watching calls and returns. That needs no
// unwind tables or frame pointers, and costs nothing more at an access.
//
// pagesim has a copy of the running thread's calls. It is brought up to date
// only for an access that is sent, and most calls have returned by then.

#include "tool.h"
// The one above must come first.
#include <pub_tool_options.h>
#include <pub_tool_threadstate.h>

typedef struct {
  Addr instruction;
  Addr stack_pointer;  // As the function that was called finds it.
} OpenCall;

// The first call is a mark that never returns.
typedef struct {
  OpenCall* first;
  OpenCall* last;
  OpenCall* end;  // Of the room.
} OpenCalls;

static OpenCalls* by_thread = NULL;  // Null without --stacks.
static ThreadId running = VG_INVALID_THREADID;
static OpenCalls open;  // Those of `running`.

// pagesim's copy has so many calls, of which it has right those up to this one.
static Word calls_sent = 0;
static OpenCall* last_known = NULL;
static Addr instruction_sent = 0;

static void MakeRoom(void) {
  const Word used = open.last - open.first;
  const Word known = last_known - open.first;
  const Word room = VG_MAX(2 * (open.end - open.first), 256);
  open.first =
      VG_(realloc)("pagesim.stack", open.first, (SizeT)room * sizeof(OpenCall));
  open.first->stack_pointer = kEnd;
  open.last = open.first + used;
  open.end = open.first + room;
  last_known = open.first + known;
}

void ForgetStackSent(void) {
  last_known = open.first;
  calls_sent = -1;
}

static void SwitchTo(ThreadId thread) {
  if (thread == running) return;
  by_thread[running] = open;
  running = thread;
  open = by_thread[thread];
  ForgetStackSent();
  if (open.first == NULL) MakeRoom();
}

// An exception or a longjmp leaves many calls at once.
static void CloseCallsUpTo(Addr stack_pointer) {
  OpenCall* last = open.last;
  while (last->stack_pointer <= stack_pointer) --last;
  open.last = last;
  last_known = VG_MIN(last_known, last);
}

static void OpenCallAt(Addr instruction, Addr stack_pointer) {
  CloseCallsUpTo(stack_pointer);
  *++open.last = (OpenCall){instruction, stack_pointer};
  if (UNLIKELY(open.last + 1 == open.end)) MakeRoom();
}

static void PutStackWord(enum WireStackWord kind, ULong value) {
  PutWord(value << kWireAddressShift | kind);
}

void SendStack(void) {
  if (by_thread == NULL) return;
  SwitchTo(VG_(get_running_tid)());
  CloseCallsUpTo(VG_(get_SP)(running) - 1);
  const Addr instruction = VG_(get_IP)(running);
  const Bool has_returned = last_known - open.first != calls_sent;
  if (!has_returned && last_known == open.last &&
      instruction == instruction_sent)
    return;
  if (has_returned)
    PutStackWord(kWireReturned, (ULong)(last_known - open.first));
  while (last_known < open.last)
    PutStackWord(kWireCalled, (++last_known)->instruction);
  PutStackWord(kWireAt, instruction);
  calls_sent = open.last - open.first;
  instruction_sent = instruction;
}

static void AddCallOf(IRSB* out, const HChar* name, void* function,
                      IRExpr** arguments) {
  addStmtToIRSB(out, IRStmt_Dirty(unsafeIRDirty_0_N(
                         0, name, VG_(fnptr_to_fnentry)(function), arguments)));
}

static IRExpr* StackPointer(IRSB* out, const VexGuestLayout* layout) {
  return Compute(out, Ity_I64, IRExpr_Get(layout->offset_SP, Ity_I64));
}

IRExpr* StackPointerIfReturns(IRSB* out, const VexGuestLayout* layout) {
  return by_thread != NULL && out->jumpkind == Ijk_Ret
             ? StackPointer(out, layout)
             : NULL;
}

void AddCallOrReturn(IRSB* out, const VexGuestLayout* layout,
                     LastInstruction last) {
  if (last.stack_pointer != NULL) {
    AddCallOf(out, "CloseCallsUpTo", (void*)CloseCallsUpTo,
              mkIRExprVec_1(last.stack_pointer));
  } else if (by_thread != NULL && out->jumpkind == Ijk_Call) {
    AddCallOf(out, "OpenCallAt", (void*)OpenCallAt,
              mkIRExprVec_2(Constant(last.address), StackPointer(out, layout)));
  }
}

static void OnRun(ThreadId thread, ULong blocks) {
  (void)blocks;
  SwitchTo(thread);
}

// The next thread to get its number starts with no calls.
static void OnThreadEnd(ThreadId thread) {
  OpenCalls* const calls = thread == running ? &open : &by_thread[thread];
  calls->last = calls->first;
  ForgetStackSent();
}

void TrackStacks(void) {
  by_thread = VG_(calloc)("pagesim.stacks", VG_N_THREADS, sizeof(OpenCalls));
  // Otherwise Valgrind puts a call in the middle of a block, where it is
  // unseen.
  VG_(clo_vex_control).guest_chase = False;
  VG_(track_start_client_code)(OnRun);
  VG_(track_pre_thread_ll_exit)(OnThreadEnd);
}
