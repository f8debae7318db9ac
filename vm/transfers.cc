#include "vm/transfers.h"

namespace pagesim {

SpaceAccounts::Counter Transfers::OriginOf(PageId page, FrameId frame) {
  const PageFlags flags = memory_.frames.FlagsOf(frame);
  // Without address spaces, nothing says that a page which was never written
  // holds only zeros.
  const bool is_in_swap =
      flags.Has(setup_.backings.empty() ? PageFlags::kWasEvicted
                                        : PageFlags::kHasSwapSlot);
  const Backing backing = BackingOf(page);
  if (is_in_swap && backing != Backing::kFile) return &SpaceCounts::swap_ins;
  return backing == Backing::kAnonymous ? &SpaceCounts::zero_fills
                                        : &SpaceCounts::file_reads;
}

void Transfers::BringIn(PageId page, FrameId frame) {
  const SpaceAccounts::Counter origin = OriginOf(page, frame);
  if (store_ != nullptr) {
    const bool is_read = origin != &SpaceCounts::zero_fills ||
                         setup_.machine->reads_first_loads();
    const FrameId on_machine = memory_.mmu.OnMachine(frame);
    is_read ? store_->Read(on_machine) : store_->ZeroFill(on_machine);
  }
  if (setup_.accounts == nullptr) return;
  setup_.accounts->Count(OwnerOf(page), origin);
  setup_.accounts->OnEnter(OwnerOf(page));
}

void Transfers::PutOut(PageId page, FrameId frame, bool was_dirty) {
  if (was_dirty) WriteBack(page, frame);
  if (setup_.accounts != nullptr) setup_.accounts->OnLeave(OwnerOf(page));
}

void Transfers::Free(const PagingListener::FreedPage& freed) {
  const auto [page, frame, was_dirty] = freed;
  // A file outlives its mapping.
  if (was_dirty && BackingOf(page) == Backing::kFile) {
    ++memory_.counts.writebacks;
    WriteBack(page, frame);
  }
  if (setup_.accounts == nullptr) return;
  setup_.accounts->Count(OwnerOf(page), &SpaceCounts::freed_pages);
  if (frame == kNoFrame) return;
  setup_.accounts->Count(OwnerOf(page), &SpaceCounts::freed_frames);
  setup_.accounts->OnLeave(OwnerOf(page));
}

void Transfers::WriteBack(PageId page, FrameId frame) {
  if (store_ != nullptr) store_->WriteBack(memory_.mmu.OnMachine(frame));
  if (setup_.accounts != nullptr)
    setup_.accounts->Count(OwnerOf(page), BackingOf(page) == Backing::kFile
                                              ? &SpaceCounts::file_writes
                                              : &SpaceCounts::swap_outs);
}

size_t Transfers::CountSwapSlots() const {
  size_t slots = 0;
  for (uint32_t index = 0; index < memory_.frames.pages(); ++index) {
    const PageId page{index};
    const bool has_slot =
        memory_.frames.FlagsOfPage(page).Has(PageFlags::kHasSwapSlot) &&
        BackingOf(page) != Backing::kFile;
    slots += has_slot ? 1U : 0U;
  }
  return slots;
}

}  // namespace pagesim
