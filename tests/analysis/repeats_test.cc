#include "analysis/passes/repeats.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <vector>

#include "base/random.h"

namespace pagesim {
namespace {

TEST(WithoutRepeats, EqualsThePlainLoopOnEveryInstructionSet) {
  Random random(1);
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (size_t length = 0; length < 80; ++length) {
      std::vector<Reference> references;
      std::vector<Reference> expected;
      while (references.size() < length) {
        const Reference next(PageId{static_cast<uint32_t>(random.Below(2))},
                             random.Below(3) == 0);
        if (references.empty() || next.is_write() ||
            next.page() != references.back().page())
          expected.push_back(next);
        references.push_back(next);
      }
      std::vector<Reference> room(length);
      ASSERT_TRUE(
          std::ranges::equal(WithoutRepeats(references, room), expected))
          << length;
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace pagesim
