// Which neighbours Linux 6.12 swaps in along with a page, for one region. It
// goes by virtual address, as it does unless swap is on a rotating disk
// (swap_vma_ra_win in mm/swap_state.c).
//
// The window grows with the number of pages that were read ahead and then used,
// and at most halves from one fault to the next. It lies ahead of the fault
// after a step up, behind it after a step down, and otherwise around it.

#ifndef PAGESIM_PREFETCH_LINUX_SWAP_READ_AHEAD_H_
#define PAGESIM_PREFETCH_LINUX_SWAP_READ_AHEAD_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace pagesim {

class SwapReadAhead {
 public:
  // So many pages on each side of the one that faulted.
  struct Pages {
    uint64_t before = 0;
    uint64_t after = 0;
  };

  // `most` is 2^page-cluster.
  Pages OnMajorFault(uint64_t page, uint64_t most) {
    const uint64_t previous = std::exchange(previous_, page);
    const bool goes_up = page == previous + 1;
    const bool goes_down = page + 1 == previous;
    const uint64_t hits = std::exchange(hits_, 0);
    const uint64_t wanted = hits > 0               ? std::bit_ceil(hits + 2)
                            : goes_up || goes_down ? 2
                                                   : 1;
    size_ = std::max(std::min(wanted, most), size_ / 2);
    const uint64_t before = goes_up     ? 0
                            : goes_down ? size_ - 1
                                        : (size_ - 1) / 2;
    return {before, size_ - 1 - before};
  }

  // The first use of a page that was read ahead.
  void OnHit(uint64_t page) {
    constexpr uint64_t kMostHits = 63;
    hits_ = std::min(hits_ + 1, kMostHits);
    previous_ = page;
  }

 private:
  uint64_t previous_ = 0;
  uint64_t hits_ = 4;
  uint64_t size_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_LINUX_SWAP_READ_AHEAD_H_
