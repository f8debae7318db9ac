#include "analysis/blame/charges.h"

#include <utility>

#include "absl/container/flat_hash_set.h"
#include "base/allocation_guard.h"
#include "base/status.h"

namespace pagesim {
namespace {

// A load is charged to the reference that caused it, and a write-back to the
// one that last loaded the page. A wait is charged to the reference that waits.
class Charger final : public PagingListener {
 public:
  Charger(const Trace& trace, const Suspects& suspects)
      : stacks_(trace.stacks()),
        suspects_(suspects),
        pages_(trace.pages().size()) {
    charges_.views[Index(BlameView::kRegion)].resize(suspects.regions.size());
    if (stacks_.empty()) return;
    for (const BlameView view : {BlameView::kOwner, BlameView::kCode}) {
      charges_.views[Index(view)].resize(trace.labels().stacks.places.size());
      charges_.refaults_by_stack[Index(view)].resize(suspects.place_of.size());
    }
  }

  // It charges nothing before this.
  void Start(const Simulation& simulation) { simulation_ = &simulation; }

  Charges Finish(RunCounts run) && {
    // A policy that works in blocks may load pages after the last fault.
    ChargeWait(last_ready_, run.stall_nanoseconds);
    charges_.run = std::move(run);
    return std::move(charges_);
  }

 private:
  // The last load of a page.
  struct Stay {
    // A page that the trace never uses counts as the one that brought it along.
    PageId data{};
    StackId code = kNoStack;
    bool is_refault = false;
    bool was_counted = false;  // Among the refaulted pages of its data's lines.
  };

  void OnLoad(const Load& load) override {
    const AllocationPermit permit;
    if (Index(load.page) >= pages_.size()) pages_.resize(Index(load.page) + 1);
    Stay& stay = pages_[Index(load.page)];
    if (!load.is_refault)
      stay.data = Index(load.page) < suspects_.region_of.size()
                      ? load.page
                      : load.referenced;
    stay.code = StackAt(load.at);
    stay.is_refault = load.is_refault;
    if (simulation_ == nullptr) return;
    if (!load.is_refault)
      return ForEachLine(stay, [](Charge& charge) { ++charge.first_loads; });
    ForEachLine(stay, [](Charge& charge) { ++charge.refaults; });
    if (!std::exchange(stay.was_counted, true))
      ForEachLineOfData(stay, [](Charge& charge) { ++charge.refaulted_pages; });
    if (stacks_.empty()) return;
    const uint32_t line = suspects_.place_of[Index(stay.code)];
    if (pages_of_code_.insert(uint64_t{line} << 32 | Index(load.page)).second)
      ++LineOf(BlameView::kCode, stay.code).refaulted_pages;
    ++charges_.refaults_by_stack[Index(BlameView::kCode)][Index(stay.code)];
    ++charges_
          .refaults_by_stack[Index(BlameView::kOwner)][Index(OwnerOf(stay))];
  }

  void OnWriteBack(PageId page) override {
    if (simulation_ == nullptr) return;
    const double wait = simulation_->StallOfWriteBack();
    charged_wait_ += wait;
    ForEachLine(pages_[Index(page)], [&](Charge& charge) {
      ++charge.writebacks;
      charge.lost_nanoseconds += wait;
    });
  }

  void OnPageReady(PageId page, Position at) override {
    last_ready_ = pages_[Index(page)];
    last_ready_.code = StackAt(at);
    if (simulation_ != nullptr)
      ChargeWait(last_ready_, simulation_->StallNanoseconds());
  }

  void ChargeWait(const Stay& stay, double wait_so_far) {
    const double wait = wait_so_far - charged_wait_;
    // Rounding can make it a little less than nothing.
    if (wait <= 0) return;
    charged_wait_ = wait_so_far;
    ForEachLine(stay, [&](Charge& charge) {
      (stay.is_refault ? charge.lost_nanoseconds
                       : charge.first_load_nanoseconds) += wait;
    });
  }

  StackId StackAt(Position at) const {
    return stacks_.empty() ? kNoStack : stacks_[at];
  }
  StackId OwnerOf(const Stay& stay) const {
    return suspects_.owner_of[Index(stay.data)];
  }
  Charge& LineOf(BlameView view, StackId stack) {
    return charges_.views[Index(view)][suspects_.place_of[Index(stack)]];
  }
  template <typename Visit>
  void ForEachLineOfData(const Stay& stay, Visit visit) {
    visit(charges_.views[Index(BlameView::kRegion)]
                        [suspects_.region_of[Index(stay.data)]]);
    if (!stacks_.empty()) visit(LineOf(BlameView::kOwner, OwnerOf(stay)));
  }
  template <typename Visit>
  void ForEachLine(const Stay& stay, Visit visit) {
    ForEachLineOfData(stay, visit);
    if (!stacks_.empty()) visit(LineOf(BlameView::kCode, stay.code));
  }

  std::span<const StackId> stacks_;
  const Suspects& suspects_;
  const Simulation* simulation_ = nullptr;
  Charges charges_;
  std::vector<Stay> pages_;                      // By PageId.
  absl::flat_hash_set<uint64_t> pages_of_code_;  // Each has a line and a page.
  Stay last_ready_;
  double charged_wait_ = 0;
};

}  // namespace

absl::StatusOr<Charges> ChargeRun(const Trace& trace, const Suspects& suspects,
                                  const SharedReferences& shared,
                                  const RunConfig& config,
                                  ReplayOptions options) {
  Charger charger(trace, suspects);
  options.listeners.push_back(&charger);
  PAGESIM_ASSIGN_OR_RETURN(
      RunCounts run,
      Replay(trace, shared, config, options,
             [&](const Simulation& simulation) { charger.Start(simulation); }));
  return std::move(charger).Finish(std::move(run));
}

}  // namespace pagesim
