#include "tests/replacement/harness.h"
#include "tests/theory/harness.h"
#include "theory/bounds/bounds.h"

namespace pagesim {
namespace {

// The fractions come from following every branch of the definition. OnlineMin's
// are 22/3, 25/3 and 200/21.
TEST(Partition, HasTheExpectedFaultsOfItsDefinition) {
  const auto faults = [](size_t k, const Sequence& rest) {
    const Sequence all = AfterWarmup(k, rest);
    return MeanCost(kPartition, {all, PagesOf(all), k}, 3000) -
           static_cast<double>(k);
  };
  EXPECT_NEAR(faults(2, Reads({2, 3, 0, 1, 2, 3, 0, 1})), 15.0 / 2, 0.04);
  EXPECT_NEAR(faults(3, Reads({3, 4, 0, 1, 2, 3, 4, 0, 1, 2})), 155.0 / 18,
              0.05);
  EXPECT_NEAR(faults(2, Reads({2, 3, 4, 5, 6, 7, 2, 3, 0, 7})), 311.0 / 32,
              0.04);
}

TEST(Partition, IsWithinTheHarmonicNumberOfTheOptimum) {
  for (uint64_t seed = 0; seed < 16; ++seed) {
    const size_t k = 1 + seed % 4;
    RandomProblem made(seed, 200, k + 1 + seed / 4);
    made.problem.capacity = k;
    EXPECT_LE(MeanCost(kPartition, made.problem, 10),
              1.03 * Harmonic(k) * MeanCost(kOptimum, made.problem, 1))
        << seed;
  }
}

}  // namespace
}  // namespace pagesim
