#include "tool.h"
// The one above must come first.
#include <pub_tool_clientstate.h>
#include <pub_tool_threadstate.h>

// The core has these, but does not declare them to tools.
extern Int VG_(safe_fd)(Int descriptor);
extern struct vki_rlimit VG_(client_rlimit_stack);

ULong buffer[kWireMostWords];
ULong* cursor = buffer + 1;
Bool skips_fetches = False;
Int page_shift = 0;

static Int socket = -1;  // -1 in a process that is not recorded.
static Bool follows_children = False;
static Bool sees_only_instructions = False;
static Bool keeps_stacks = False;
static Call* calls = NULL;  // By thread.
static Int parent = 0;      // During a fork.

// Sending.

static void Send(enum WireKind kind, ULong* words, SizeT bytes) {
  if (socket < 0) return;
  words[0] = kind | (ULong)VG_(getpid)() << kWireProcessShift;
  // pagesim has gone, or has all that it wants.
  if (VG_(write)(socket, words, (Int)bytes) != (Int)bytes) VG_(exit)(1);
}

void Flush(void) {
  if (cursor > buffer + 1)
    Send(kWireAccesses, buffer, (SizeT)(cursor - buffer) * sizeof(ULong));
  cursor = buffer + 1;
  // An event may follow, after which each page may be a new one.
  ForgetRepeats();
}

void Announce(enum WireKind kind, Message message, const HChar* name) {
  static struct {
    Message message;
    HChar name[VKI_PATH_MAX];
  } whole;
  const SizeT length =
      name == NULL ? 0 : VG_MIN(VG_(strlen)(name), sizeof(whole.name));
  whole.message = message;
  VG_(memcpy)(whole.name, name, length);
  Flush();
  Send(kind, &whole.message.head, sizeof(Message) + length);
}

void AnnounceRange(enum WireKind kind, Message message, ULong start,
                   ULong length) {
  message.first = start;
  message.last = length >= kEnd - start ? kEnd : start + length - 1;
  if (length > 0) Announce(kind, message, NULL);
}

// Processes.

Call* CallOf(ThreadId thread) { return &calls[thread]; }

static void Reset(Call* call, UInt number) {
  if (call->held > 0) VG_(close)(call->held);
  *call = (Call){.number = number};
}

// After exec a new Valgrind starts with this one's options, of which the last
// of each name counts. These three buffers are among them.
static HChar socket_option[32];
static HChar log_option[32];
static HChar stack_option[48];

static void AddOptionForExec(HChar* option) {
  VG_(addToXA)(VG_(args_for_valgrind), (const void*)&option);
}

// The program may have changed the limit, which Valgrind only pretends to do.
static void PassStackLimitOn(void) {
  VG_(sprintf)(stack_option, "--main-stacksize=%llu",
               VG_MIN((ULong)VG_(client_rlimit_stack).rlim_cur,
                      (ULong)kWireMostStackMebibytes << 20));
}

// A call may block for ever, or let another process act on this one's work.
// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void BeforeCall(ThreadId thread, UInt number, UWord* arguments,
                       UInt count) {
  (void)count;
  Call* const call = CallOf(thread);
  Reset(call, number);
  VG_(memcpy)(call->arguments, arguments, sizeof(call->arguments));
  if (socket >= 0) {
    FilesBeforeCall(call);
    TransfersBeforeCall(call);
  }
  Flush();
  if (number != __NR_execve && number != __NR_execveat) return;
  PassStackLimitOn();
  Announce(kWireExec, (Message){0}, NULL);
}

// A wait also returns for a child that has only stopped.
static void AnnounceIfReaped(Int child) {
  if (child > 0 &&
      sr_isError(VG_(do_syscall)(__NR_kill, (UWord)child, 0, 0, 0, 0, 0, 0, 0)))
    Announce(kWireReaped, (Message){.first = (ULong)child}, NULL);
}

static void ProcessesAfterCall(const Call* call) {
  if (parent != 0) {
    // What the kernel has touched since the fork must be sent after this.
    const Int child = call->result != 0 ? (Int)call->result : VG_(getpid)();
    Message fork = {.first = (ULong)parent, .last = (ULong)child};
    Send(kWireFork, &fork.head, sizeof(fork));
  } else if (call->number == __NR_wait4) {
    AnnounceIfReaped((Int)call->result);
  } else if (call->number == __NR_waitid && call->arguments[2] != 0) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the program passed a pointer.
    const vki_siginfo_t* const info = (const vki_siginfo_t*)call->arguments[2];
    AnnounceIfReaped(info->_sifields._sigchld._pid);
  }
}

// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void AfterCall(ThreadId thread, UInt number, UWord* arguments,
                      UInt count, SysRes result) {
  (void)arguments, (void)count;
  Call* const call = CallOf(thread);
  TakeHintBack(thread);
  if (socket >= 0 && !sr_isError(result) && number == call->number) {
    call->result = sr_Res(result);
    ProcessesAfterCall(call);
    SendStack();
    RegionsAfterCall(call);
    FilesAfterCall(call);
    TransfersAfterCall(call);
  }
  if (number == __NR_execve || number == __NR_execveat)
    Announce(kWireExecFailed, (Message){0}, NULL);
  Reset(call, ~0U);
  parent = 0;
}

static void BeforeFork(ThreadId thread) {
  (void)thread;
  Flush();
  RegionsBeforeFork();
  parent = VG_(getpid)();
}

static void AfterForkInChild(ThreadId thread) {
  (void)thread;
  RegionsAfterFork();
  ForgetStackSent();
  if (!follows_children && socket >= 0) {
    VG_(close)(socket);
    socket = -1;
  }
}

static void End(Int status) {
  (void)status;
  Announce(kWireEnd, (Message){0}, NULL);
}

// Starting.

static const HChar kSocketOption[] = "--socket=";
static const HChar kPageShiftOption[] = "--page-shift=";
static const HChar kFilterOption[] = "--filter=";

static Bool TakeOption(const HChar* option) {
  if (VG_STREQN(sizeof(kSocketOption) - 1, option, kSocketOption)) {
    socket = (Int)VG_(strtoll10)(option + sizeof(kSocketOption) - 1, NULL);
  } else if (VG_STREQN(sizeof(kPageShiftOption) - 1, option,
                       kPageShiftOption)) {
    page_shift =
        (Int)VG_(strtoll10)(option + sizeof(kPageShiftOption) - 1, NULL);
  } else if (VG_STREQN(sizeof(kFilterOption) - 1, option, kFilterOption)) {
    DropRepeats(VG_(strtoull10)(option + sizeof(kFilterOption) - 1, NULL));
  } else if (VG_STREQ(option, "--children")) {
    follows_children = True;
  } else if (VG_STREQ(option, "--stacks")) {
    keeps_stacks = True;
  } else if (VG_STREQ(option, "--data-only")) {
    skips_fetches = True;
  } else if (VG_STREQ(option, "--no-events")) {
    sees_only_instructions = True;
  } else {
    return False;
  }
  return True;
}

static void PrintNoUsage(void) {}

static void KeepSocketAcrossExec(void) {
  VG_(sprintf)(socket_option, "%s%d", kSocketOption, socket);
  VG_(sprintf)(log_option, "--log-fd=%d", socket);
  PassStackLimitOn();
  AddOptionForExec(socket_option);
  AddOptionForExec(log_option);
  AddOptionForExec(stack_option);
  VG_(fcntl)(socket, VKI_F_SETFD, 0);
}

static void Start(void) {
  tl_assert(socket >= 0);
  // The program can neither see nor close a descriptor in Valgrind's own range.
  socket = VG_(safe_fd)(socket);
  if (follows_children) KeepSocketAcrossExec();
  calls = VG_(calloc)("pagesim.calls", VG_N_THREADS, sizeof(Call));
  VG_(atfork)(BeforeFork, NULL, AfterForkInChild);
  if (!sees_only_instructions) {
    MakeRoomForHeap();
    PlaceMappings();
    TrackTouches();
  }
  if (keeps_stacks) TrackStacks();
  AnnounceInheritedFiles();
  Announce(kWireStart, (Message){0}, VG_(basename)(VG_(args_the_exename)));
}

static void Describe(void) {
  VG_(details_name)("pagesim");
  VG_(details_version)(NULL);
  VG_(details_description)("the recorder of pagesim");
  VG_(details_copyright_author)("");
  VG_(details_bug_reports_to)("pagesim's maintainers");
  VG_(details_avg_translation_sizeB)(600);
  VG_(basic_tool_funcs)(Start, Instrument, End);
  VG_(needs_command_line_options)(TakeOption, PrintNoUsage, PrintNoUsage);
  VG_(needs_syscall_wrapper)(BeforeCall, AfterCall);
  TrackRegions();
}

VG_DETERMINE_INTERFACE_VERSION(Describe)
