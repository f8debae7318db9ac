// A Valgrind tool that sends each memory access of a program to pagesim, in the
// form of wire.h. It links against Valgrind's core, so it is shipped as source,
// and tool_builder.cc compiles it on the user's machine.
//
// Valgrind translates the program a block at a time. For each access in a block
// the tool adds code that appends a word to a buffer, and makes no call.
// Threads need no lock, because Valgrind runs one at a time.

#include <pub_tool_basics.h>
#include <pub_tool_xarray.h>
// The two above must come first.
#include <pub_tool_clientstate.h>
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_machine.h>
#include <pub_tool_tooliface.h>
#include <pub_tool_vki.h>
#include <pub_tool_vkiscnums.h>

#include "wire.h"

// The core has these, but does not declare them to tools.
extern Int VG_(safe_fd)(Int descriptor);
extern Int VG_(fcntl)(Int descriptor, Int command, Addr argument);

// The buffer is checked only at the start of a block, which has at most so many
// accesses.
enum { kMostInBlock = 4096 };

static ULong
    buffer[kWireMostWords];  // Its first word is for the message's kind.
static ULong* cursor = buffer + 1;
static Int socket = -1;  // -1 in a process that is not recorded.
static Bool follows_children = False;
static Bool skips_fetches = False;

// Sending.

static void Send(enum WireKind kind, ULong* words, SizeT bytes) {
  if (socket < 0) return;
  words[0] = kind | (ULong)VG_(getpid)() << kWireProcessShift;
  // pagesim has gone, or has all that it wants.
  if (VG_(write)(socket, words, (Int)bytes) != (Int)bytes) VG_(exit)(1);
}

static void Flush(void) {
  if (cursor > buffer + 1)
    Send(kWireAccesses, buffer, (SizeT)(cursor - buffer) * sizeof(ULong));
  cursor = buffer + 1;
}

static void Announce(enum WireKind kind) {
  ULong word = 0;
  Flush();
  Send(kind, &word, sizeof(word));
}

static void AnnounceStart(void) {
  ULong words[32] = {0};
  HChar* const name = (HChar*)(words + 1);
  VG_(strncpy)(name, VG_(basename)(VG_(args_the_exename)),
               sizeof(words) - sizeof(ULong) - 1);
  Send(kWireStart, words, sizeof(ULong) + VG_(strlen)(name));
}

// Instrumenting.

typedef struct {
  IRSB* out;
  IRExpr* start;    // The cursor, as the block found it.
  ULong count;      // The accesses so far.
  ULong committed;  // Those that the cursor has been moved past.
  // If the last access was a read: what it read, and its word's low bits.
  IRExpr* read_address;
  IRConst* read_bits;
} Block;

static IRExpr* Constant(ULong value) {
  return IRExpr_Const(IRConst_U64(value));
}

// Valgrind wants each step of an expression in a temporary of its own.
static IRExpr* Compute(Block* block, IRType type, IRExpr* value) {
  const IRTemp temporary = newIRTemp(block->out->tyenv, type);
  addStmtToIRSB(block->out, IRStmt_WrTmp(temporary, value));
  return IRExpr_RdTmp(temporary);
}

static IRExpr* Apply(Block* block, IROp operation, IRExpr* left,
                     IRExpr* right) {
  return Compute(block, Ity_I64, IRExpr_Binop(operation, left, right));
}

static IRExpr* LoadCursor(Block* block) {
  return Compute(block, Ity_I64,
                 IRExpr_Load(Iend_LE, Ity_I64, Constant((HWord)&cursor)));
}

static IRExpr* NextPlace(Block* block) {
  return Apply(block, Iop_Add64, block->start,
               Constant(block->count * sizeof(ULong)));
}

static void BeginBlock(Block* block) {
  IRDirty* const call = unsafeIRDirty_0_N(
      0, "Flush", VG_(fnptr_to_fnentry)((void*)Flush), mkIRExprVec_0());
  const HWord full = (HWord)(buffer + kWireMostWords - kMostInBlock);
  call->guard =
      Compute(block, Ity_I1,
              IRExpr_Binop(Iop_CmpLT64U, Constant(full), LoadCursor(block)));
  call->mFx = Ifx_Modify;
  call->mAddr = Constant((HWord)&cursor);
  call->mSize = sizeof(HWord);
  addStmtToIRSB(block->out, IRStmt_Dirty(call));
  block->start = LoadCursor(block);
}

// It comes before anything that can leave the block, an access that faults
// included.
static void Commit(Block* block) {
  if (block->committed == block->count) return;
  block->committed = block->count;
  addStmtToIRSB(block->out, IRStmt_Store(Iend_LE, Constant((HWord)&cursor),
                                         NextPlace(block)));
}

static void Append(Block* block, IRExpr* word) {
  addStmtToIRSB(block->out, IRStmt_Store(Iend_LE, NextPlace(block), word));
  ++block->count;
  tl_assert(block->count <= kMostInBlock);
  block->read_address = NULL;
}

static ULong SizeBits(Int size) {
  return (ULong)VG_MIN(VG_MAX(size, 1), kWireLargestSize) << kWireSizeShift;
}

static void AddFetch(Block* block, Addr address, Int size) {
  block->read_address = NULL;
  if (!skips_fetches)
    Append(block,
           Constant((ULong)address << kWireAddressShift | SizeBits(size)));
}

// An instruction that reads some bytes and then writes them makes one access,
// as it does to a TLB. `condition` is null for an access that is always made.
static void AddData(Block* block, IRExpr* address, Int size, Bool is_write,
                    IRExpr* condition) {
  if (is_write && condition == NULL && block->read_address != NULL &&
      eqIRAtom(block->read_address, address) &&
      block->read_bits->Ico.U64 == SizeBits(size)) {
    block->read_bits->Ico.U64 |= 1;
    block->read_address = NULL;
    return;
  }
  IRConst* const bits = IRConst_U64(SizeBits(size) | is_write);
  IRExpr* const shifted = Apply(block, Iop_Shl64, address,
                                IRExpr_Const(IRConst_U8(kWireAddressShift)));
  IRExpr* const word = Apply(block, Iop_Or64, shifted, IRExpr_Const(bits));
  Append(block, condition == NULL
                    ? word
                    : Compute(block, Ity_I64,
                              IRExpr_ITE(condition, word, Constant(0))));
  Commit(block);
  if (is_write || condition != NULL) return;
  block->read_address = address;
  block->read_bits = bits;
}

static Int SizeOf(const Block* block, const IRExpr* value) {
  return sizeofIRType(typeOfIRExpr(block->out->tyenv, value));
}

static void AddConditionalLoad(Block* block, const IRLoadG* load) {
  IRType widened = Ity_INVALID;
  IRType loaded = Ity_INVALID;
  typeOfIRLoadGOp(load->cvt, &widened, &loaded);
  AddData(block, load->addr, sizeofIRType(loaded), False, load->guard);
}

// A call that stands for an instruction too complex to translate.
static void AddHelper(Block* block, const IRDirty* call) {
  if (call->mFx == Ifx_Read || call->mFx == Ifx_Modify)
    AddData(block, call->mAddr, call->mSize, False, NULL);
  if (call->mFx == Ifx_Write || call->mFx == Ifx_Modify)
    AddData(block, call->mAddr, call->mSize, True, NULL);
}

static void AddCompareAndSwap(Block* block, const IRCAS* swap) {
  const Int size = SizeOf(block, swap->dataLo) * (swap->dataHi != NULL ? 2 : 1);
  AddData(block, swap->addr, size, False, NULL);
  AddData(block, swap->addr, size, True, NULL);
}

static void AddAccessesOf(Block* block, const IRStmt* statement) {
  switch (statement->tag) {
    case Ist_IMark:
      AddFetch(block, statement->Ist.IMark.addr, (Int)statement->Ist.IMark.len);
      break;
    case Ist_WrTmp: {
      const IRExpr* const value = statement->Ist.WrTmp.data;
      if (value->tag == Iex_Load)
        AddData(block, value->Iex.Load.addr, SizeOf(block, value), False, NULL);
      break;
    }
    case Ist_Store:
      AddData(block, statement->Ist.Store.addr,
              SizeOf(block, statement->Ist.Store.data), True, NULL);
      break;
    case Ist_LoadG:
      AddConditionalLoad(block, statement->Ist.LoadG.details);
      break;
    case Ist_StoreG: {
      const IRStoreG* const store = statement->Ist.StoreG.details;
      AddData(block, store->addr, SizeOf(block, store->data), True,
              store->guard);
      break;
    }
    case Ist_Dirty:
      AddHelper(block, statement->Ist.Dirty.details);
      break;
    case Ist_CAS:
      AddCompareAndSwap(block, statement->Ist.CAS.details);
      break;
    case Ist_LLSC: {
      const IRExpr* const stored = statement->Ist.LLSC.storedata;
      const IRExpr* const value =
          stored != NULL ? stored : IRExpr_RdTmp(statement->Ist.LLSC.result);
      AddData(block, statement->Ist.LLSC.addr, SizeOf(block, value),
              stored != NULL, NULL);
      break;
    }
    case Ist_Exit:
      Commit(block);
      block->read_address = NULL;
      break;
    default:
      break;
  }
}

static IRSB* Instrument(VgCallbackClosure* closure, IRSB* in,
                        const VexGuestLayout* layout,
                        const VexGuestExtents* extents, const VexArchInfo* host,
                        IRType guest_word, IRType host_word) {
  (void)closure, (void)layout, (void)extents, (void)host;
  tl_assert(guest_word == Ity_I64 && host_word == Ity_I64);
  Block block = {.out = deepCopyIRSBExceptStmts(in)};
  for (Int i = 0; i < in->stmts_used; ++i) {
    // What comes before the first instruction is Valgrind's own.
    if (block.start == NULL && in->stmts[i]->tag == Ist_IMark)
      BeginBlock(&block);
    if (block.start != NULL) AddAccessesOf(&block, in->stmts[i]);
    addStmtToIRSB(block.out, in->stmts[i]);
  }
  Commit(&block);
  return block.out;
}

// Processes.

// A call may block for ever, or let another process act on this one's work.
// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void BeforeSystemCall(ThreadId thread, UInt number, UWord* arguments,
                             UInt count) {
  (void)thread, (void)arguments, (void)count;
  Flush();
  if (number == __NR_execve || number == __NR_execveat) Announce(kWireExec);
}

// NOLINTNEXTLINE(readability-non-const-parameter): Valgrind sets the type.
static void AfterSystemCall(ThreadId thread, UInt number, UWord* arguments,
                            UInt count, SysRes result) {
  (void)thread, (void)number, (void)arguments, (void)count, (void)result;
}

static void AfterForkInParent(ThreadId thread) {
  (void)thread;
  Announce(kWireFork);
}

static void AfterForkInChild(ThreadId thread) {
  (void)thread;
  if (!follows_children && socket >= 0) {
    VG_(close)(socket);
    socket = -1;
  }
  AnnounceStart();
}

static void End(Int status) {
  (void)status;
  Announce(kWireEnd);
}

// Starting.

static const HChar kSocketOption[] = "--socket=";

static Bool TakeOption(const HChar* option) {
  if (VG_STREQN(sizeof(kSocketOption) - 1, option, kSocketOption)) {
    socket = (Int)VG_(strtoll10)(option + sizeof(kSocketOption) - 1, NULL);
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
}

VG_DETERMINE_INTERFACE_VERSION(Describe)
