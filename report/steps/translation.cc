#include "report/steps/translation.h"

namespace pagesim {

TranslationProbe::TranslationProbe(const Machine* machine, PageAddress address)
    : machine_(machine), address_(address) {
  if (machine == nullptr) return;
  before_ = machine->counts();
  tables_ = machine->mmu().page_table().Walk(address);
}

Translation TranslationProbe::Finish(bool faulted, FrameId frame,
                                     std::optional<uint64_t> offset) const {
  using Entry = Translation::Entry;
  Translation result{
      .page = address_.page, .offset = offset, .walk = {}, .frame = frame};
  if (machine_ == nullptr) return result;
  const MmuCounts after = machine_->counts();
  if (after.tlb_misses == before_.tlb_misses) {
    result.tlb = after.tlb2_hits > before_.tlb2_hits
                     ? Translation::Tlb::kSecondLevelHit
                     : Translation::Tlb::kHit;
    return result;
  }
  result.tlb = Translation::Tlb::kMiss;
  const uint64_t spared = tables_ - (after.walk_reads - before_.walk_reads);
  const PageTable& table = machine_->mmu().page_table();
  for (unsigned depth = 0; depth < table.levels(); ++depth) {
    Entry entry = depth < spared ? Entry::kCached : Entry::kPresent;
    if (faulted && depth + 1 >= tables_)
      entry = depth < tables_ ? Entry::kAbsent : Entry::kCreated;
    result.walk.push_back({table.IndexAt(depth, address_.page), entry});
  }
  return result;
}

}  // namespace pagesim
