// Marking for a shared memory, after Barve, Grove and Vitter, "Application-
// Controlled Paging for a Shared Cache" (1995). Each process knows its own
// future, but not how the processes will take turns.
//
// Marks and phases are those of the whole memory. A fault draws one of the
// processes that have unmarked pages, and that process gives up the unmarked
// page that it needs last. The paper also has a rule for a process that chooses
// badly, which none does here.

#include <utility>
#include <vector>

#include "base/random.h"
#include "theory/algorithm.h"
#include "theory/next_use_order.h"

namespace pagesim {
namespace {

class ProcessMarking {
 public:
  ProcessMarking(const Problem& problem, Ledger& ledger)
      : problem_(problem),
        ledger_(ledger),
        random_(problem.seed),
        unmarked_(problem, problem.processes()) {}

  void Serve(Position now) {
    const PageId page = problem_.PageAt(now);
    if (ledger_.Lacks(page)) {
      if (!ledger_.HasRoomFor(page)) ledger_.Evict(TakeVictim());
      ledger_.Load(page);
      marked_.push_back(page);
    } else if (unmarked_.Erase(OwnerOf(page), page)) {
      marked_.push_back(page);
    }
    unmarked_.OnReference(now);
    ledger_.Serve(now);
  }

 private:
  size_t OwnerOf(PageId page) const { return Index(problem_.ProcessOf(page)); }

  PageId TakeVictim() {
    if (marked_.size() == problem_.capacity) StartPhase();
    while (true) {
      size_t& drawn = owners_[random_.Below(owners_.size())];
      if (!unmarked_.Empty(drawn)) return unmarked_.TakeNeededLast(drawn);
      drawn = owners_.back();
      owners_.pop_back();
    }
  }

  void StartPhase() {
    owners_.clear();
    for (const PageId page : std::exchange(marked_, {})) {
      if (unmarked_.Empty(OwnerOf(page))) owners_.push_back(OwnerOf(page));
      unmarked_.Insert(OwnerOf(page), page);
    }
  }

  const Problem& problem_;
  Ledger& ledger_;
  Random random_;
  NextUseOrder unmarked_;  // By process.
  std::vector<PageId> marked_;
  // The processes that have unmarked pages, and some that had earlier in the
  // phase.
  std::vector<size_t> owners_;
};

}  // namespace

const Algorithm kProcessMarking = {
    .name = "process-marking",
    .summary =
        "shared cache: a random process gives up the unmarked page that it "
        "needs last",
    .is_randomised = true,
    .is_offline = true,
    .check = NextUseOrder::CheckLength,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          ProcessMarking marking(problem, ledger);
          for (Position now = 0; now < problem.length(); ++now)
            marking.Serve(now);
          return absl::OkStatus();
        },
};

}  // namespace pagesim
