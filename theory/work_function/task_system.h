// The work function algorithm for the metrical task systems of Borodin, Linial
// and Saks, "An Optimal On-Line Algorithm for Metrical Task Systems" (1987).
//
// The system is in one of n states. Each task has a cost in each state, and
// before a task the system may move, at the cost of the distance. The algorithm
// moves to the state for which that distance, plus the least cost of having
// ended there, is smallest. Its ratio is 2n-1, the best possible.

#ifndef PAGESIM_THEORY_WORK_FUNCTION_TASK_SYSTEM_H_
#define PAGESIM_THEORY_WORK_FUNCTION_TASK_SYSTEM_H_

#include <cstdint>
#include <span>
#include <vector>

#include "theory/reordering/metric.h"

namespace pagesim {

// It starts in state 0. The states are the metric's first points.
class TaskSystem {
 public:
  TaskSystem(const Metric& metric, size_t states);

  // `task` has a cost for each state.
  void Perform(std::span<const double> task);

  size_t state() const { return state_; }
  double cost() const { return cost_ + unavoidable_; }
  double least_cost() const;

 private:
  double Distance(size_t from, size_t to) const {
    return metric_.Between(static_cast<PageId>(from), static_cast<PageId>(to));
  }

  const Metric& metric_;
  // For each state, the least cost of the tasks so far, ending there.
  std::vector<double> work_;
  size_t state_ = 0;
  double cost_ = 0;
  // What the tasks cost in every state. The two above leave it out.
  double unavoidable_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORK_FUNCTION_TASK_SYSTEM_H_
