#include "mmu/tlb.h"

#include <hwy/highway.h>

#include <algorithm>
#include <list>
#include <vector>

#include "base/random.h"
#include "gtest/gtest.h"
#include "mmu/tlb_port.h"

namespace pagesim {
namespace {

// Page numbers that are neither dense nor in order. Page i is in frame i.
VirtualPage NumberOf(size_t page) {
  return VirtualPage{page * 0x9e3779b97f4a7c15};
}

void CompareWithLists(const TlbConfig& config) {
  const size_t frames = size_t{3} * config.entries;
  const auto tlb = Tlb::Make(config, frames, 1);
  std::vector<std::list<size_t>> sets(config.entries / config.ways);
  std::vector<PageFlags> flags(frames);
  for (size_t frame = 0; frame < frames; ++frame)
    flags[frame].set_tlb_set(tlb->SetOf(NumberOf(frame)));
  Random random(config.entries);
  uint64_t misses = 0;
  for (int step = 0; step < 2000; ++step) {
    const size_t page = random.Below(frames);
    const auto frame = static_cast<FrameId>(page);
    std::list<size_t>& set = sets[Number(NumberOf(page)) % sets.size()];
    const uint64_t action = random.Below(400);
    if (action == 0) {
      tlb->Flush();
      for (auto& each : sets) each.clear();
    } else if (action < 8) {
      const size_t run =
          random.Below(action < 3 ? frames - page + 1
                                  : 1 + std::min<size_t>(4, frames - page));
      tlb->InvalidateRun(frame, std::span(flags).subspan(page, run));
      for (auto& each : sets)
        each.remove_if([&](size_t cached) { return cached - page < run; });
    } else if (action < 80) {
      TlbPort(*tlb).Invalidate(flags[page].tlb_set(), frame);
      set.remove(page);
    } else {
      const bool is_hit = std::ranges::count(set, page) > 0;
      if (step % 2 == 0) {
        ASSERT_EQ(tlb->Touch(flags[page].tlb_set(), frame), is_hit);
      } else {
        TlbPort(*tlb).Touch(flags[page].tlb_set(), frame);
      }
      ASSERT_EQ(tlb->misses(), misses += is_hit ? 0 : 1);
      if (is_hit && config.policy == TlbPolicy::kFifo) continue;
      set.remove(page);
      set.push_back(page);
      if (set.size() > config.ways) set.pop_front();
    }
  }
}

TEST(Tlb, AgreesWithAListForEachSetOnEveryInstructionSet) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const uint32_t entries : {1U, 6U, 60U, 64U}) {
      for (uint32_t ways = 1; ways <= entries; ++ways) {
        if (entries % ways != 0) continue;
        SCOPED_TRACE(testing::Message() << entries << "x" << ways);
        CompareWithLists({entries, ways, TlbPolicy::kLru});
        CompareWithLists({entries, ways, TlbPolicy::kFifo});
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Tlb, RandomFillsEmptyWaysThenReplacesUniformlyWithinTheSet) {
  for (uint32_t probed = 0; probed < 6; ++probed) {
    int replaced = 0;
    for (uint64_t seed = 0; seed < 1500; ++seed) {
      const auto tlb = Tlb::Make({6, 3, TlbPolicy::kRandom}, 8, seed);
      for (const uint32_t page : {0U, 1U, 2U, 3U, 4U, 5U, 7U})
        tlb->Touch(page % 2, FrameId{page});
      replaced += tlb->Touch(probed % 2, FrameId{probed}) ? 0 : 1;
    }
    EXPECT_NEAR(replaced, probed % 2 * 500, probed % 2 * 75);
  }
}

}  // namespace
}  // namespace pagesim
