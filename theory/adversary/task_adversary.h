// Theorem 18 of Albers's report, played against the work function algorithm for
// a metrical task system. Each task costs a little in the algorithm's present
// state, and nothing in the others. After it come l *fillers*, which fill the
// lookahead and tell nothing: each costs the same tiny amount in every state.

#ifndef PAGESIM_THEORY_ADVERSARY_TASK_ADVERSARY_H_
#define PAGESIM_THEORY_ADVERSARY_TASK_ADVERSARY_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "theory/bounds/bounds.h"
#include "trace/edge_list.h"

namespace pagesim {

struct TaskGame {
  static constexpr uint64_t kMostStates = 200;

  // Its vertices are the states. Without one, all distances are 100.
  const EdgeList* graph = nullptr;
  uint64_t states = 3;  // Without a graph.
  uint64_t lookahead = 0;
  uint64_t tasks = 30'000;  // Besides the fillers.
};

struct TaskGameResult {
  uint64_t states;
  double cost;
  double opt_cost;
  Bound bound;
};

absl::StatusOr<TaskGameResult> PlayTasks(const TaskGame& game,
                                         Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ADVERSARY_TASK_ADVERSARY_H_
