#ifndef PAGESIM_BASE_TRIALS_H_
#define PAGESIM_BASE_TRIALS_H_

#include <cstdint>

#include "absl/numeric/int128.h"

namespace pagesim {

// The true mean lies within `margin` of `mean`, with 95% confidence.
struct Estimate {
  uint64_t trials = 0;
  double mean = 0;
  double margin = 0;
};

// Counts from independent trials. The sums are exact, so the order in which
// threads add them makes no difference.
class Trials {
 public:
  static constexpr uint64_t kMost = 1'000'000;

  void Add(uint64_t value) {
    ++count_;
    sum_ += value;
    squares_ += absl::uint128{value} * value;
  }

  uint64_t count() const { return count_; }

  // Student's interval. With one trial the margin is 0.
  Estimate Mean() const;

 private:
  uint64_t count_ = 0;
  absl::uint128 sum_ = 0;
  absl::uint128 squares_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_TRIALS_H_
