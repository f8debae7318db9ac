#include "theory/adversary/task_adversary.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/status.h"
#include "theory/work_function/task_system.h"

namespace pagesim {
namespace {

// A task costs the least distance over this, and the proof's K is the same.
constexpr double kFineness = 100;

absl::StatusOr<Metric> MetricOfStates(const TaskGame& game, size_t states) {
  if (states < 2 || states > TaskGame::kMostStates)
    return Error("a task system has 2 to ", TaskGame::kMostStates,
                 " states, not ", states);
  if (game.graph != nullptr) return Metric::OfGraph(*game.graph, states);
  return Metric::OfStar(std::vector<double>(states, kFineness));
}

double LeastDistance(const Metric& metric, size_t states) {
  double least = INFINITY;
  for (uint32_t to = 1; to < states; ++to) {
    for (uint32_t from = 0; from < to; ++from)
      least = std::min(least, metric.Between(PageId{from}, PageId{to}));
  }
  return least;
}

}  // namespace

absl::StatusOr<TaskGameResult> PlayTasks(const TaskGame& game,
                                         Progress* progress) {
  const size_t states =
      game.graph != nullptr ? game.graph->names.size() : game.states;
  PAGESIM_ASSIGN_OR_RETURN(const Metric metric, MetricOfStates(game, states));
  const double charge = LeastDistance(metric, states) / kFineness;
  if (charge == 0)
    return Error("two states are at a distance of 0; make them one state");
  const double best_ratio = 2 * static_cast<double>(states) - 1;

  TaskSystem system(metric, states);
  std::vector<double> task;
  Expect(progress, game.tasks);
  ProgressPart part(progress);
  for (uint64_t done = 0; done < game.tasks; part.Reach(++done)) {
    task.assign(states, 0);
    task[system.state()] = charge;
    system.Perform(task);
    double filler = charge / (kFineness * best_ratio);
    // Those that are too small for a double are left out.
    for (uint64_t i = 0; i < game.lookahead && filler > 0; ++i) {
      task.assign(states, filler /= 2);
      system.Perform(task);
    }
  }
  return TaskGameResult{
      states,
      system.cost(),
      system.least_cost(),
      {Bound::Kind::kLower, Bound::kDeterministic,
       best_ratio / std::pow(1 + 1 / kFineness, 2),
       absl::StrCat("(2n-1)/", 1 + 1 / kFineness, "^2"), "report, Theorem 18"}};
}

}  // namespace pagesim
