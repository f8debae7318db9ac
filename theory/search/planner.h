// The cheapest way to serve requests, by dynamic programming over the states of
// search_space.h. With one frame this is Theorem 1 of Feder et al.

#ifndef PAGESIM_THEORY_SEARCH_PLANNER_H_
#define PAGESIM_THEORY_SEARCH_PLANNER_H_

#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "theory/ledger.h"
#include "theory/problem.h"
#include "theory/reordering/reorder_window.h"
#include "theory/search/search_space.h"

namespace pagesim {

struct Schedule {
  Stretch stretch;
  double cost;                    // With the load of the stretch's finish.
  std::vector<uint32_t> choices;  // Each is a move's place in ForEachMove.
};

class Planner {
 public:
  // With one frame or on a metric, each request that a search passes earns back
  // so many of its steps.
  static constexpr uint64_t kStepsEarned = 300;
  static constexpr size_t kMostReferences = 20'000'000;

  static absl::Status CheckLength(const Problem& problem);

  Planner(const Problem& problem, Ledger& ledger)
      : problem_(problem),
        ledger_(ledger),
        space_(problem),
        window_(problem, ledger) {}

  // From a frame that holds `held`, or from an empty memory. Past the limit it
  // gives a ResourceExhausted error.
  absl::StatusOr<Schedule> Cheapest(const Stretch& stretch, PageId held);

  // The schedule must start where the last ended.
  void Follow(const Schedule& schedule);

  // Both, from where the last schedule ended.
  absl::Status ServeCheapest(Position end, PageId finish = kNoPage);

 private:
  void ServeHits();

  const Problem& problem_;
  Ledger& ledger_;
  SearchSpace space_;
  ReorderWindow window_;
  PageId held_ = kNoPage;  // The page loaded last.
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_SEARCH_PLANNER_H_
