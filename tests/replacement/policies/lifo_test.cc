#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

TEST(Lifo, EqualsItsDefinition) {
  ExpectSameAsNaive("lifo", [](const Choice& choice) {
    return std::ranges::max(choice.candidates, {}, &Candidate::loaded).page;
  });
}

// Sleator and Tarjan's argument that it is not competitive.
TEST(Lifo, FaultsForEverOnTwoPagesThatShareTheLastFrame) {
  EXPECT_EQ(CountsOf(Reads({0, 1, 2, 3, 2, 3, 2, 3}), Config("lifo", 3)).faults,
            8U);
}

}  // namespace
}  // namespace pagesim
