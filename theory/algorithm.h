// What an algorithm of the papers' other models is. Each is one file, a line
// here and a line in algorithm.cc.

#ifndef PAGESIM_THEORY_ALGORITHM_H_
#define PAGESIM_THEORY_ALGORITHM_H_

#include <span>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "theory/ledger.h"
#include "theory/problem.h"

namespace pagesim {

struct Algorithm {
  const char* name;
  const char* summary;
  bool takes_sizes = false;
  bool needs_one_frame = false;
  bool is_randomised = false;
  bool reorders = false;
  // It reads the trace beyond its window, so no adversary can surprise it.
  bool is_offline = false;
  // What --lookahead counts.
  enum class Sight : uint8_t {
    kNone,
    kPositions,
    kWindow
  } sight = Sight::kNone;
  // What else it asks of a problem.
  absl::Status (*check)(const Problem&) = nullptr;
  // Serves every request. Only a search fails, by passing its limit.
  absl::Status (*serve)(const Problem&, Ledger&);

  // Why it is not defined for `problem`, if it is not.
  absl::Status Validate(const Problem& problem) const;
};

extern const Algorithm kGreedyLru;
extern const Algorithm kWindowMarking;
extern const Algorithm kModifiedWindowMarking;
extern const Algorithm kModifiedLru;
extern const Algorithm kLookaheadOnly;
extern const Algorithm kNoLookaheadMarking;
extern const Algorithm kGreedy;
extern const Algorithm kShortestPath;
extern const Algorithm kSplitSegments;
extern const Algorithm kCheapestCycles;
extern const Algorithm kSizedLru;
extern const Algorithm kBalance;
extern const Algorithm kLandlord;
extern const Algorithm kFar;
extern const Algorithm kOnlineFar;
extern const Algorithm kOfma;
extern const Algorithm kBypassingOptimum;
extern const Algorithm kPartition;
extern const Algorithm kMarkovOptimum;
extern const Algorithm kDominatingDistribution;
extern const Algorithm kLruSp;
extern const Algorithm kProcessMarking;
extern const Algorithm kWorkFunction;
extern const Algorithm kOptimum;

std::span<const Algorithm* const> AllAlgorithms();

// Null if there is none.
const Algorithm* AlgorithmNamed(absl::string_view name);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ALGORITHM_H_
