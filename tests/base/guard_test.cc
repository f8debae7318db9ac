#include <gtest/gtest.h>

#include <cstdlib>
#include <thread>
#include <vector>

#include "base/allocation_guard.h"
#include "base/check.h"
#include "base/containers/large_vector.h"

namespace pagesim {
namespace {

void* volatile escaped = nullptr;

[[gnu::noinline]] void GrowAVector() {
  std::vector<int> numbers(100);
  escaped = numbers.data();
  escaped = nullptr;
}

template <typename Work>
void Guarded(Work work) {
  const AllocationGuard guard;
  work();
}

TEST(AllocationGuardDeathTest, FiresWithASymbolisedBacktrace) {
  EXPECT_DEATH(Guarded(GrowAVector),
               "allocation of 400 bytes.*#[0-9]+ pagesim::.*GrowAVector\\(\\)");
}

TEST(AllocationGuardDeathTest, CatchesEveryWayToAllocate) {
  EXPECT_DEATH(Guarded([] { escaped = std::malloc(7); }), "of 7 bytes");
  EXPECT_DEATH(Guarded([] { escaped = std::calloc(3, 5); }), "of 15 bytes");
  EXPECT_DEATH(Guarded([] { std::free(std::realloc(escaped, 9)); }),
               "of 9 bytes");
  EXPECT_DEATH(Guarded([] { escaped = AllocateLarge(64); }), "of 64 bytes");
}

TEST(AllocationGuardDeathTest, EndsWithItsScopeAndSparesOtherThreads) {
  const auto allocate_around_a_guard = [] {
    std::thread other(GrowAVector);
    Guarded([&] { other.join(); });
    GrowAVector();
    std::_Exit(7);
  };
  EXPECT_EXIT(allocate_around_a_guard(), testing::ExitedWithCode(7), "");
}

[[gnu::noinline]] void BreakAnInvariant() { PAGESIM_CHECK(escaped != nullptr); }

TEST(CheckDeathTest, PrintsTheConditionAndABacktrace) {
  EXPECT_DEATH(
      Guarded(BreakAnInvariant),
      "guard_test.cc:[0-9]+: escaped != nullptr.*#[0-9]+ .*BreakAnInvariant");
}

}  // namespace
}  // namespace pagesim
