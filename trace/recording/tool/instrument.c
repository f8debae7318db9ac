// Valgrind translates the program a block at a time. For each access in a block
// this adds code that appends a word to the buffer, and makes no call. With a
// filter, it adds the check of repeats.c in its place.

#include "tool.h"

// The buffer is checked only at the start of a block, which has at most so many
// accesses.
enum { kMostInBlock = 4096 };

typedef struct {
  IRSB* out;
  IRExpr* start;    // The cursor, as the block found it.
  ULong count;      // The accesses so far.
  ULong committed;  // Those that the cursor has been moved past.
  // If the last access was a read: what it read, and its code.
  IRExpr* read_address;
  Check read;
  // The page of the last fetch that has a word. The fetches from that page that
  // are not yet counted in any word, and the word of the last of them.
  Addr code_page;
  ULong uncounted_fetches;
  ULong last_fetch;
} Block;

IRExpr* Constant(ULong value) { return IRExpr_Const(IRConst_U64(value)); }

IRExpr* Compute(IRSB* out, IRType type, IRExpr* value) {
  const IRTemp temporary = newIRTemp(out->tyenv, type);
  addStmtToIRSB(out, IRStmt_WrTmp(temporary, value));
  return IRExpr_RdTmp(temporary);
}

IRExpr* Apply(IRSB* out, IROp operation, IRExpr* left, IRExpr* right) {
  return Compute(out, Ity_I64, IRExpr_Binop(operation, left, right));
}

static IRExpr* LoadCursor(Block* block) {
  return Compute(block->out, Ity_I64,
                 IRExpr_Load(Iend_LE, Ity_I64, Constant((HWord)&cursor)));
}

static IRExpr* NextPlace(Block* block) {
  return Apply(block->out, Iop_Add64, block->start,
               Constant(block->count * sizeof(ULong)));
}

static void BeginBlock(Block* block) {
  IRDirty* const call = unsafeIRDirty_0_N(
      0, "Flush", VG_(fnptr_to_fnentry)((void*)Flush), mkIRExprVec_0());
  const HWord full = (HWord)(buffer + kWireMostWords - kMostInBlock);
  call->guard =
      Compute(block->out, Ity_I1,
              IRExpr_Binop(Iop_CmpLT64U, Constant(full), LoadCursor(block)));
  call->mFx = Ifx_Modify;
  call->mAddr = Constant((HWord)&cursor);
  call->mSize = sizeof(HWord);
  addStmtToIRSB(block->out, IRStmt_Dirty(call));
  block->start = LoadCursor(block);
}

static void Append(Block* block, IRExpr* word) {
  addStmtToIRSB(block->out, IRStmt_Store(Iend_LE, NextPlace(block), word));
  ++block->count;
  tl_assert(block->count <= kMostInBlock);
  block->read_address = NULL;
}

// The bits with which the next word counts the fetches before it.
static ULong TakeFetches(Block* block) {
  const ULong bits = block->uncounted_fetches << kWireFetchesShift;
  block->uncounted_fetches = 0;
  return bits;
}

// It comes before anything that can leave the block, an access that faults
// included.
static void Commit(Block* block) {
  if (block->uncounted_fetches > 0) {
    --block->uncounted_fetches;
    Append(block, Constant(block->last_fetch | TakeFetches(block)));
  }
  if (block->committed == block->count) return;
  block->committed = block->count;
  addStmtToIRSB(block->out, IRStmt_Store(Iend_LE, Constant((HWord)&cursor),
                                         NextPlace(block)));
}

static ULong SizeBits(Int size) {
  return (ULong)VG_MIN(VG_MAX(size, 1), kWireLargestSize) << kWireSizeShift;
}

static void AddFetch(Block* block, Addr address, Int size) {
  block->read_address = NULL;
  if (skips_fetches) return;
  const Addr page = address >> page_shift;
  const Addr last_page = (address + (Addr)VG_MAX(size, 1) - 1) >> page_shift;
  block->last_fetch =
      (ULong)address << kWireAddressShift | kWireIsFetch | SizeBits(size);
  if (DropsRepeats()) {
    if (page != block->code_page || last_page != page)
      AddCheck(block->out, Constant(address), kWireIsFetch | SizeBits(size),
               NULL);
    block->code_page = page;
    return;
  }
  if (block->count > 0 && page == block->code_page && last_page == page &&
      block->uncounted_fetches < kWireMostFetches) {
    ++block->uncounted_fetches;
    return;
  }
  Append(block, Constant(block->last_fetch | TakeFetches(block)));
  block->code_page = page;
}

static Check AppendData(Block* block, IRExpr* address, ULong own_bits,
                        IRExpr* condition) {
  const ULong fetches = TakeFetches(block);
  IRConst* const bits = IRConst_U64(fetches | own_bits);
  IRExpr* const shifted = Apply(block->out, Iop_Shl64, address,
                                IRExpr_Const(IRConst_U8(kWireAddressShift)));
  IRExpr* const word = Apply(block->out, Iop_Or64, shifted, IRExpr_Const(bits));
  Append(block, condition == NULL
                    ? word
                    : Compute(block->out, Ity_I64,
                              IRExpr_ITE(condition, word, Constant(fetches))));
  Commit(block);
  return (Check){bits, NULL};
}

// An instruction that reads some bytes and then writes them makes one access,
// as it does to a TLB. `condition` is null for an access that is always made.
static void AddData(Block* block, IRExpr* address, Int size, Bool is_write,
                    IRExpr* condition) {
  if (is_write && condition == NULL && block->read_address != NULL &&
      eqIRAtom(block->read_address, address) &&
      (block->read.bits->Ico.U64 & (kWireIsFetch - 1)) == SizeBits(size)) {
    MakeWrite(block->read);
    block->read_address = NULL;
    return;
  }
  const ULong bits = SizeBits(size) | is_write;
  block->read = DropsRepeats() ? AddCheck(block->out, address, bits, condition)
                               : AppendData(block, address, bits, condition);
  block->read_address = is_write || condition != NULL ? NULL : address;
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

IRSB* Instrument(VgCallbackClosure* closure, IRSB* in,
                 const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word) {
  (void)closure, (void)extents, (void)host;
  tl_assert(guest_word == Ity_I64 && host_word == Ity_I64);
  Block block = {.out = deepCopyIRSBExceptStmts(in), .code_page = kEnd};
  Bool has_begun = False;
  LastInstruction last = {0, NULL};
  for (Int i = 0; i < in->stmts_used; ++i) {
    // What comes before the first instruction is Valgrind's own.
    if (!has_begun && in->stmts[i]->tag == Ist_IMark) {
      has_begun = True;
      if (!DropsRepeats()) BeginBlock(&block);
    }
    if (in->stmts[i]->tag == Ist_IMark)
      last = (LastInstruction){in->stmts[i]->Ist.IMark.addr,
                               StackPointerIfReturns(block.out, layout)};
    if (has_begun) AddAccessesOf(&block, in->stmts[i]);
    addStmtToIRSB(block.out, in->stmts[i]);
  }
  Commit(&block);
  AddCallOrReturn(block.out, layout, last);
  AddHintIfCalls(block.out);
  return block.out;
}
