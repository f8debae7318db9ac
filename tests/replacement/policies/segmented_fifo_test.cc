#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveSegmentedFifo : NaivePolicy {
  void OnLoad(PageId page) override {
    primary.push_back(page);
    if (primary.size() > k - k * Arg("percent") / 100)
      secondary.push_back(Pop(primary));
  }
  void OnHit(PageId page) override {
    if (Take(secondary, page)) OnLoad(page);
  }
  PageId Victim() override { return FirstOutsideWindow({secondary, primary}); }
  void OnEvict(PageId page) override {
    if (!Take(primary, page)) Take(secondary, page);
  }
  Line primary, secondary;
};

TEST(SegmentedFifo, EqualsItsDefinition) {
  ExpectSameAs<NaiveSegmentedFifo>(
      {"segmented-fifo", "segmented-fifo:percent=70"});
}

TEST(SegmentedFifo, RunsFromFifoToLru) {
  ForEachCase("fifo", [](const Sequence& sequence, RunConfig config) {
    for (const auto& [end, twin] :
         {std::pair("segmented-fifo:percent=0", "fifo"),
          std::pair("segmented-fifo:percent=100", "lru")}) {
      config.policy = PolicyChoice::Parse(end).value();
      const PagingCounts counts = CountsOf(sequence, config);
      config.policy = PolicyChoice::Parse(twin).value();
      EXPECT_EQ(counts, CountsOf(sequence, config));
    }
  });
}

}  // namespace
}  // namespace pagesim
