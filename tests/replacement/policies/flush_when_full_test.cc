#include <algorithm>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"
#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveFlush : NaivePolicy {
  PageId Victim() override {
    return std::ranges::min(Candidates(), {}, &Candidate::loaded).page;
  }
  bool EvictsAnother() const override { return !Candidates().empty(); }
};

TEST(FlushWhenFull, EqualsItsDefinition) {
  ExpectSameAs<NaiveFlush>({"flush-when-full"});
}

TEST(FlushWhenFull, FaultsOnEveryPageOfEveryPhase) {
  EXPECT_EQ(
      CountsOf(Reads({0, 1, 0, 2, 0, 2, 1, 1, 2}), Config("flush-when-full", 2))
          .faults,
      6U);
}

}  // namespace
}  // namespace pagesim
