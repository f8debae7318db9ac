#include "theory/work_function/task_system.h"

#include <algorithm>
#include <cmath>

namespace pagesim {
namespace {

// Sums that differ only by rounding are a tie.
bool IsClearlyBelow(double a, double b) { return a < b * (1 - 1e-12); }

}  // namespace

TaskSystem::TaskSystem(const Metric& metric, size_t states) : metric_(metric) {
  for (size_t state = 0; state < states; ++state)
    work_.push_back(Distance(0, state));
}

void TaskSystem::Perform(std::span<const double> task) {
  const auto [least, most] = std::ranges::minmax(task);
  unavoidable_ += least;
  if (least == most) return;
  // For each state, the work if the task is done there.
  std::vector<double> in_place = work_;
  for (size_t state = 0; state < work_.size(); ++state)
    in_place[state] += task[state] - least;
  size_t best = state_;
  double best_sum = INFINITY;
  for (size_t to = 0; to < work_.size(); ++to) {
    work_[to] = in_place[to];
    for (size_t from = 0; from < work_.size(); ++from)
      work_[to] = std::min(work_[to], in_place[from] + Distance(from, to));
    // It moves only to where the optimum would do the task. A tie goes to the
    // lowest state.
    const double sum = work_[to] + Distance(state_, to);
    if (!IsClearlyBelow(work_[to], in_place[to]) &&
        IsClearlyBelow(sum, best_sum)) {
      best = to;
      best_sum = sum;
    }
  }
  cost_ += Distance(state_, best) + (task[best] - least);
  state_ = best;
}

double TaskSystem::least_cost() const {
  return std::ranges::min(work_) + unavoidable_;
}

}  // namespace pagesim
