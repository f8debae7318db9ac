#include <gtest/gtest.h>

#include <algorithm>

#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

PageId LeastRecent(const Choice& choice) {
  return std::ranges::min(choice.candidates, {}, &Candidate::last_use).page;
}

TEST(Lru, EqualsItsDefinition) { ExpectSameAsNaive("lru", LeastRecent); }

// The naive pager spares the whole block, as the paper does.
TEST(LruBlocked, EqualsItsDefinition) {
  ExpectSameAsNaive("lru-blocked", LeastRecent);
}

TEST(Lru, GivesTheTextbooksCount) {
  EXPECT_EQ(CountsOf(TextbookSequence(), Config("lru", 3)).faults, 12U);
}

}  // namespace
}  // namespace pagesim
