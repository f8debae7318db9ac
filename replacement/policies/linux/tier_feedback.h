// How mglru learns from its mistakes.
//
// A page's *tier* grows with the number of times that it has been read():
//
//     reads    0 or 1    2    3 or 4    5 or more
//     tier       0       1      2           3
//
// For each type and tier, Linux counts the pages that it has evicted or spared,
// and those that soon refaulted. A tier that refaults markedly more often than
// tier 0 is *protected*, along with all above it. The same comparison, between
// the two types' tiers 0, says which type to evict from. Counts are halved as
// each generation ends, so the recent past weighs most.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LINUX_TIER_FEEDBACK_H_
#define PAGESIM_REPLACEMENT_POLICIES_LINUX_TIER_FEEDBACK_H_

#include <array>
#include <bit>
#include <cstdint>

#include "replacement/policies/linux/page_lists.h"

namespace pagesim {

class TierFeedback {
 public:
  static constexpr uint32_t kTiers = 4;

  // lru_tier_from_refs.
  static uint32_t TierOf(uint32_t rereads) {
    return static_cast<uint32_t>(std::bit_width(rereads));
  }

  void OnEvictOrProtect(PageType type, uint32_t tier) {
    ++counts_[type][tier].total;
  }
  void OnRefault(PageType type, uint32_t tier) {
    ++counts_[type][tier].refaults;
  }

  // reset_ctrl_pos.
  void OnGenerationEnd() {
    for (auto& of_type : counts_) {
      for (Counts& counts : of_type)
        counts = {counts.refaults / 2, counts.total / 2};
    }
  }

  struct Choice {
    PageType type;
    uint32_t highest_tier;  // That is not protected.
  };

  // get_tier_idx.
  Choice For(PageType type) const {
    return {type, HighestTier(counts_[type][0], 1, type, 2)};
  }

  // get_type_to_scan.
  Choice Between(std::array<uint64_t, 2> gains) const {
    const PageType type = IsNoWorse(counts_[kAnon][0], gains[kAnon],
                                    counts_[kFile][0], gains[kFile])
                              ? kFile
                              : kAnon;
    const PageType other = type == kAnon ? kFile : kAnon;
    return {type,
            HighestTier(counts_[other][0], gains[other], type, gains[type])};
  }

 private:
  struct Counts {
    uint64_t refaults = 0;
    uint64_t total = 0;
  };

  // positive_ctrl_err: whether the rate of refaults of `tried`, over its gain,
  // is at most that of `standard`. A few refaults prove nothing.
  static bool IsNoWorse(Counts standard, uint64_t standard_gain, Counts tried,
                        uint64_t gain) {
    constexpr uint64_t kFew = 64;
    return tried.refaults < kFew ||
           tried.refaults * (standard.total + kFew) * standard_gain <=
               (standard.refaults + 1) * tried.total * gain;
  }

  uint32_t HighestTier(Counts standard, uint64_t standard_gain, PageType type,
                       uint64_t gain) const {
    uint32_t tier = 0;
    while (tier + 1 < kTiers &&
           IsNoWorse(standard, standard_gain, counts_[type][tier + 1], gain))
      ++tier;
    return tier;
  }

  std::array<std::array<Counts, kTiers>, 2> counts_{};
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LINUX_TIER_FEEDBACK_H_
