#include "theory/algorithm.h"

#include <array>

#include "base/status.h"
#include "prefetch/prefetch_queue.h"

namespace pagesim {

std::span<const Algorithm* const> AllAlgorithms() {
  static constexpr std::array kAll = {&kGreedyLru,
                                      &kWindowMarking,
                                      &kModifiedWindowMarking,
                                      &kModifiedLru,
                                      &kLookaheadOnly,
                                      &kNoLookaheadMarking,
                                      &kGreedy,
                                      &kShortestPath,
                                      &kSplitSegments,
                                      &kCheapestCycles,
                                      &kSizedLru,
                                      &kBalance,
                                      &kLandlord,
                                      &kFar,
                                      &kOnlineFar,
                                      &kOfma,
                                      &kBypassingOptimum,
                                      &kPartition,
                                      &kMarkovOptimum,
                                      &kDominatingDistribution,
                                      &kLruSp,
                                      &kProcessMarking,
                                      &kWorkFunction,
                                      &kOptimum};
  return kAll;
}

const Algorithm* AlgorithmNamed(absl::string_view name) {
  for (const Algorithm* algorithm : AllAlgorithms()) {
    if (name == algorithm->name) return algorithm;
  }
  return nullptr;
}

absl::Status Algorithm::Validate(const Problem& problem) const {
  if (!problem.sizes.empty() && !takes_sizes)
    return Error(name, " needs pages of one size; give --frames");
  if (needs_one_frame && !problem.has_one_frame())
    return Error(name, " needs --frames 1");
  if (sight == Sight::kWindow && problem.lookahead.depends_on_memory())
    return Error(name, " takes strong or weak lookahead");
  if (sight == Sight::kWindow && problem.lookahead.size > 0 &&
      problem.length() >= PrefetchQueue::kLongestWindow)
    return Error(name, " takes lookahead on fewer than 2^31 references");
  return check != nullptr ? check(problem) : absl::OkStatus();
}

}  // namespace pagesim
