#include "replacement/containers/ghost_queue.h"

#include <gtest/gtest.h>

#include <list>

#include "base/random.h"

namespace pagesim {
namespace {

// Rare pops leave the front in place, so that the ring fills. In the largest
// ring, a page's count of stale entries fills first.
TEST(GhostQueue, AgreesWithAStandardList) {
  Random random(3);
  for (const uint64_t pop_one_in : {2U, 20U, 3000U}) {
    for (const auto& [pages, used] :
         {std::pair{1U, 1U}, {40U, 40U}, {9000U, 5U}}) {
      GhostQueue queue(pages, pages);
      std::list<PageId> model;
      for (int step = 0; step < 9000; ++step) {
        const auto page =
            static_cast<PageId>(random.Below(1 + random.Below(used)));
        const bool was_member = model.remove(page) > 0;
        ASSERT_EQ(queue.Remove(page), was_member);
        if (random.Below(8) > 0) {
          queue.PushBack(page);
          model.push_back(page);
        }
        if (random.Below(pop_one_in) > 0 || model.empty()) continue;
        std::list<PageId> seen;
        queue.ForEach([&](PageId member) { seen.push_back(member); });
        ASSERT_EQ(seen, model);
        ASSERT_EQ(queue.PopFront(), model.front());
        model.pop_front();
        ASSERT_EQ(queue.size(), model.size());
      }
    }
  }
}

}  // namespace
}  // namespace pagesim
