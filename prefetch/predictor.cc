#include "prefetch/predictor.h"

#include <array>

namespace pagesim {

extern const PredictorInfo kNoisy, kReadahead, kStride, kMarkov;

std::span<const PredictorInfo* const> AllPredictors() {
  static constexpr std::array kAll = {&kOracle, &kNoisy, &kReadahead, &kStride,
                                      &kMarkov};
  return kAll;
}

PageId Predictor::PageAhead(uint64_t ahead) const {
  PageId found = kNoPage;
  InOrder([&](PageId page) {
    if (--ahead == 0) found = page;
    return ahead > 0;
  });
  return found;
}

absl::StatusOr<PredictorChoice> PredictorChoice::Parse(absl::string_view spec) {
  return ParseChoice<PredictorChoice>("predictor", spec, AllPredictors());
}

}  // namespace pagesim
