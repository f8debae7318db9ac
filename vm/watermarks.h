#ifndef PAGESIM_VM_WATERMARKS_H_
#define PAGESIM_VM_WATERMARKS_H_

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace pagesim {

// Before each reference, if `low` frames or fewer are free, pages are evicted
// until more than `high` are. It is kswapd, running in no time.
struct Watermarks {
  static constexpr uint64_t kMost = uint64_t{1} << 24;

  uint64_t low = 0;
  uint64_t high = 0;

  // What Linux 6.12 sets for one zone of this size. For huge pages it keeps 11
  // of those free, but at most a twentieth of memory (mm/khugepaged.c).
  static Watermarks OfLinux(uint64_t frames, uint64_t page_size,
                            bool has_huge_pages = false) {
    const double kib_in_page = static_cast<double>(page_size) / 1024;
    const double min_free_kib = std::clamp(
        std::floor(std::sqrt(16 * static_cast<double>(frames) * kib_in_page)),
        128.0, 262144.0);
    const uint64_t min = std::max(
        static_cast<uint64_t>(min_free_kib / kib_in_page),
        has_huge_pages ? std::min<uint64_t>(uint64_t{11} * 512, frames / 20)
                       : 0);
    const uint64_t gap = std::max(min / 4, frames / 1000);
    return {min + gap, min + 2 * gap};
  }

  friend bool operator==(const Watermarks&, const Watermarks&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_WATERMARKS_H_
