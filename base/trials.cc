#include "base/trials.h"

#include <array>
#include <cmath>

namespace pagesim {
namespace {

// The 97.5th percentile of Student's t. Past the table, the Cornish-Fisher
// series is right to three decimals.
double StudentT(uint64_t degrees) {
  constexpr std::array kFirst = {12.7062, 4.3027, 3.1824, 2.7764,
                                 2.5706,  2.4469, 2.3646};
  if (degrees <= kFirst.size()) return kFirst[degrees - 1];
  const double x = 1 / static_cast<double>(degrees);
  return 1.959964 +
         x * (2.372271 + x * (2.822499 + x * (2.555850 + x * 1.589534)));
}

}  // namespace

Estimate Trials::Mean() const {
  const auto count = static_cast<double>(count_);
  Estimate estimate{count_, static_cast<double>(sum_) / count};
  if (count_ > 1) {
    const double variance =
        static_cast<double>(count_ * squares_ - sum_ * sum_) / count /
        (count - 1);
    estimate.margin = StudentT(count_ - 1) * std::sqrt(variance / count);
  }
  return estimate;
}

}  // namespace pagesim
