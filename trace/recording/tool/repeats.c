// With a filter, nearly all of a program's accesses are dropped. This drops
// most of them in the generated code, which compares each access's page with
// one entry of a small table, and makes a call only if they differ.
//
// The tables are emptied before they have let more pages through than pagesim's
// own filter holds. So what they drop would have hit in that filter too.

#include "tool.h"

enum { kEntries = 256, kMostBetweenClears = 1024 };

// By whether the access is a write, and the low bits of its page. Each entry is
// a page plus one, so that an empty one matches nothing.
static Addr recent[2][kEntries];
static Addr* filled[kMostBetweenClears];
static Int filled_count = 0;
static Int most_filled = 0;

void DropRepeats(ULong filter) {
  most_filled = (Int)VG_MIN(filter, (ULong)kMostBetweenClears);
}

Bool DropsRepeats(void) { return most_filled > 0; }

void ForgetRepeats(void) {
  while (filled_count > 0) *filled[--filled_count] = 0;
}

// `bits` are the low bits of the access's word.
static void Keep(Addr address, ULong bits) {
  SendStack();
  PutWord((ULong)address << kWireAddressShift | bits);
  if (filled_count == most_filled) ForgetRepeats();
  const Addr page = address >> page_shift;
  Addr* const entry = &recent[bits & 1][page % kEntries];
  *entry = page + 1;
  filled[filled_count++] = entry;
}

static IRExpr* ShiftedRight(IRSB* out, IRExpr* value, Int bits) {
  return Apply(out, Iop_Shr64, value, IRExpr_Const(IRConst_U8((UChar)bits)));
}

// The entry is that of the first byte, and the page that of the last. So an
// access that reaches into another page is always kept.
Check AddCheck(IRSB* out, IRExpr* address, ULong bits, IRExpr* condition) {
  const ULong size = bits >> kWireSizeShift & kWireLargestSize;
  const ULong to_next_page = size - 1 + (1ULL << page_shift);
  const Check check = {IRConst_U64(bits), IRConst_U64((HWord)recent[bits & 1])};
  IRExpr* place = NULL;
  IRExpr* wanted = NULL;
  if (address->tag == Iex_Const) {
    const Addr known = address->Iex.Const.con->Ico.U64;
    check.table->Ico.U64 += (known >> page_shift) % kEntries * sizeof(Addr);
    place = IRExpr_Const(check.table);
    wanted = Constant((known + to_next_page) >> page_shift);
  } else {
    IRExpr* const index =
        Apply(out, Iop_And64, ShiftedRight(out, address, page_shift),
              Constant(kEntries - 1));
    place = Apply(out, Iop_Add64,
                  Apply(out, Iop_Shl64, index, IRExpr_Const(IRConst_U8(3))),
                  IRExpr_Const(check.table));
    wanted = ShiftedRight(
        out, Apply(out, Iop_Add64, address, Constant(to_next_page)),
        page_shift);
  }
  IRExpr* found = Compute(out, Ity_I64, IRExpr_Load(Iend_LE, Ity_I64, place));
  if (condition != NULL)
    found = Compute(out, Ity_I64, IRExpr_ITE(condition, found, wanted));
  IRDirty* const call =
      unsafeIRDirty_0_N(0, "Keep", VG_(fnptr_to_fnentry)((void*)Keep),
                        mkIRExprVec_2(address, IRExpr_Const(check.bits)));
  call->guard = Compute(out, Ity_I1, IRExpr_Binop(Iop_CmpNE64, found, wanted));
  addStmtToIRSB(out, IRStmt_Dirty(call));
  return check;
}

void MakeWrite(Check check) {
  check.bits->Ico.U64 |= 1;
  if (check.table != NULL) check.table->Ico.U64 += sizeof(recent[0]);
}
