#include <algorithm>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"
#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveArbitraryMin : NaivePolicy {
  bool SeesRestOfBlock() const override { return true; }
  PageId Victim() override {
    return std::ranges::min(Candidates(), {}, &Candidate::last_use).page;
  }
};

TEST(ArbitraryMin, EqualsItsDefinition) {
  ExpectSameAs<NaiveArbitraryMin>({"arbitrary-min"});
}

TEST(ArbitraryMin, KeepsTheorem8FromAWarmStart) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    RunConfig config = Config("arbitrary-min", 3 + seed % 3);
    config.lookahead = {1 + seed % 11, LookaheadModel::kWeak};
    const size_t blocks = 1 + seed % 2;
    const Sequence sequence = AfterWarmup(
        config.frames,
        RandomSequence(seed, blocks * (config.lookahead.size + 1), 8));
    EXPECT_LE(WarmLoads(sequence, config),
              blocks * WarmLoads(sequence, Config("opt", config.frames)))
        << seed;
  }
}

}  // namespace
}  // namespace pagesim
