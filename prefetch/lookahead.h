#ifndef PAGESIM_PREFETCH_LOOKAHEAD_H_
#define PAGESIM_PREFETCH_LOOKAHEAD_H_

#include <array>
#include <cstdint>

namespace pagesim {

// What a lookahead of size l shows.
enum class LookaheadModel : uint8_t {
  // Besides the present request:
  kStrong,  // As many requests as it takes to name l other pages (Albers).
  kWeak,    // The next l requests.
  // The longest run, from the present request on, that:
  kNatural,   // Names at most l pages that are not in memory (Breslauer).
  kResource,  // Can be served with at most l faults (Young).
};

// In the order of the enumerators.
inline constexpr std::array kLookaheadModelNames = {"strong", "weak", "natural",
                                                    "resource"};

struct Lookahead {
  uint64_t size = 0;
  LookaheadModel model = LookaheadModel::kStrong;

  bool depends_on_memory() const {
    return size > 0 && model >= LookaheadModel::kNatural;
  }
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_LOOKAHEAD_H_
