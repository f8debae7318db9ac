// The homework of "Operating Systems: Three Easy Pieces" (Arpaci-Dusseau), with
// the answers of its paging-policy.py.
//
// That script prints its memory as a list, breaks ties by place in the list,
// and has a CLOCK that probes at random. So this is a model of its own, not the
// engine.

#ifndef PAGESIM_COURSE_OSTEP_H_
#define PAGESIM_COURSE_OSTEP_H_

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace pagesim {

enum class OstepPolicy : uint8_t {
  kFifo,
  kLru,
  kMru,
  kOpt,
  kUnopt,
  kRand,
  kClock
};

// In the order of the enumerators.
inline constexpr std::array kOstepPolicyNames = {"fifo",  "lru",  "mru",  "opt",
                                                 "unopt", "rand", "clock"};

struct OstepHomework {
  // If none, `count` are drawn from below `max_page`.
  std::vector<int64_t> pages;
  uint64_t count = 10;
  uint64_t max_page = 10;
  OstepPolicy policy = OstepPolicy::kFifo;
  uint64_t clock_bits = 2;
  uint64_t cache_size = 3;
  uint64_t seed = 0;
  bool hides_steps = false;
  bool solves = false;
};

// Gives the text to `print`, in pieces.
absl::Status DoOstepHomework(
    OstepHomework homework,
    absl::FunctionRef<absl::Status(absl::string_view)> print);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_OSTEP_H_
