#include "tool.h"
// The one above must come first.
#include <pub_tool_clientstate.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>

// The core has these, but does not declare them to tools.
extern Int VG_(safe_fd)(Int descriptor);
extern Int VG_(fcntl)(Int descriptor, Int command, Addr argument);

ULong buffer[kWireMostWords];
ULong* cursor = buffer + 1;
Bool skips_fetches = False;
Int page_shift = 0;

static Int socket = -1;  // -1 in a process that is not recorded.
static Bool follows_children = False;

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
}

void Announce(enum WireKind kind, ULong* words, SizeT bytes) {
  Flush();
  Send(kind, words, bytes);
}

static void AnnounceKind(enum WireKind kind) {
  ULong word = 0;
  Announce(kind, &word, sizeof(word));
}

static void AnnounceStart(void) {
  ULong words[32] = {0};
  HChar* const name = (HChar*)(words + 1);
  VG_(strncpy)(name, VG_(basename)(VG_(args_the_exename)),
               sizeof(words) - sizeof(ULong) - 1);
  Send(kWireStart, words, sizeof(ULong) + VG_(strlen)(name));
}

// Processes.

// A call may block for ever, or let another process act on this one's work.
// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void BeforeSystemCall(ThreadId thread, UInt number, UWord* arguments,
                             UInt count) {
  (void)thread, (void)count;
  RegionsBeforeSystemCall(number, arguments);
  Flush();
  if (number == __NR_execve || number == __NR_execveat) AnnounceKind(kWireExec);
}

// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void AfterSystemCall(ThreadId thread, UInt number, UWord* arguments,
                            UInt count, SysRes result) {
  (void)thread, (void)count;
  RegionsAfterSystemCall(number, arguments, result);
}

static void AfterForkInParent(ThreadId thread) {
  (void)thread;
  AnnounceKind(kWireFork);
}

static void AfterForkInChild(ThreadId thread) {
  (void)thread;
  if (!follows_children && socket >= 0) {
    VG_(close)(socket);
    socket = -1;
  }
  AnnounceStart();
  AnnounceAllRegions();
}

static void End(Int status) {
  (void)status;
  AnnounceKind(kWireEnd);
}

// Starting.

static const HChar kSocketOption[] = "--socket=";
static const HChar kPageShiftOption[] = "--page-shift=";

static Bool TakeOption(const HChar* option) {
  if (VG_STREQN(sizeof(kSocketOption) - 1, option, kSocketOption)) {
    socket = (Int)VG_(strtoll10)(option + sizeof(kSocketOption) - 1, NULL);
  } else if (VG_STREQN(sizeof(kPageShiftOption) - 1, option,
                       kPageShiftOption)) {
    page_shift =
        (Int)VG_(strtoll10)(option + sizeof(kPageShiftOption) - 1, NULL);
  } else if (VG_STREQ(option, "--children")) {
    follows_children = True;
  } else if (VG_STREQ(option, "--data-only")) {
    skips_fetches = True;
  } else {
    return False;
  }
  return True;
}

static void PrintNoUsage(void) {}

// After exec a new Valgrind starts with this one's options, and must find the
// socket where it is now.
static void KeepSocketAcrossExec(void) {
  static HChar option[32];
  HChar* const last = option;
  VG_(sprintf)(option, "%s%d", kSocketOption, socket);
  VG_(addToXA)(VG_(args_for_valgrind), (const void*)&last);
  VG_(fcntl)(socket, VKI_F_SETFD, 0);
}

static void Start(void) {
  tl_assert(socket >= 0);
  // The program can neither see nor close a descriptor in Valgrind's own range.
  socket = VG_(safe_fd)(socket);
  if (follows_children) KeepSocketAcrossExec();
  VG_(atfork)(NULL, AfterForkInParent, AfterForkInChild);
  AnnounceStart();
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
  VG_(needs_syscall_wrapper)(BeforeSystemCall, AfterSystemCall);
  TrackRegions();
}

VG_DETERMINE_INTERFACE_VERSION(Describe)
