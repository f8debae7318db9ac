#include "replacement/memory/accessed_run.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <array>

#include "base/random.h"

namespace pagesim {
namespace {

TEST(AccessedRun, EqualsThePlainLoopOnEveryInstructionSet) {
  Random random(1);
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (size_t set = 0; set < 40; ++set) {
      std::array<PageFlags, 40 + kLongestAccessedRun> bits;
      for (size_t i = 0; i < bits.size(); ++i) {
        if (i < set || (i > set && random.Below(2) == 0))
          bits[i].Set(PageFlags::kAccessed);
        if (random.Below(2) == 0) bits[i].Set(PageFlags::kDirty);
      }
      const auto before = bits;
      size_t taken = 0;
      for (size_t run = 1; run > 0; taken += run)
        run = TakeAccessedRun(&bits[taken]);
      ASSERT_EQ(taken, set);
      for (size_t i = 0; i < bits.size(); ++i) {
        ASSERT_EQ(bits[i].Has(PageFlags::kAccessed),
                  i >= set && before[i].Has(PageFlags::kAccessed));
        ASSERT_EQ(bits[i].Has(PageFlags::kDirty),
                  before[i].Has(PageFlags::kDirty));
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace pagesim
