#include "mmu/page_table.h"

#include <gtest/gtest.h>

#include <set>
#include <tuple>
#include <vector>

#include "base/random.h"

namespace pagesim {
namespace {

// Clusters of every density, so that tables of every size occur.
std::vector<PageAddress> RandomPages(Geometry geometry, Random& random) {
  std::set<std::pair<uint64_t, uint32_t>> pages;
  for (int cluster = 0; cluster < 40; ++cluster) {
    const uint64_t base = random.Below(UINT64_MAX);
    const uint64_t shift = random.Below(64);
    for (uint64_t i = random.Below(40); i > 0; --i) {
      pages.emplace(
          (base + (random.Below(64) << shift)) & Number(geometry.LargestPage()),
          cluster % 3);
    }
  }
  std::vector<PageAddress> result;
  for (const auto& [page, process] : pages) {
    result.push_back({VirtualPage{page}, ProcessId{process}});
    std::swap(result.back(), result[random.Below(result.size())]);
  }
  return result;
}

// In the model, a table is a process, a depth and a prefix of a page number.
TEST(PageTable, AgreesWithASetOfPrefixes) {
  Random random(1);
  for (const Geometry geometry :
       {Geometry{4, 9}, Geometry{8, 9}, Geometry{2, 10}, Geometry{1, 16},
        Geometry{64, 1}}) {
    const std::vector<PageAddress> pages = RandomPages(geometry, random);
    PageTable table(geometry, pages);
    std::set<std::tuple<ProcessId, unsigned, uint64_t>> tables;
    for (uint32_t i = 0; i < pages.size(); ++i) {
      unsigned existing = 1;
      for (unsigned depth = 1; depth < geometry.levels; ++depth) {
        const uint64_t prefix =
            Number(pages[i].page) >> (geometry.levels - depth) * geometry.bits;
        existing +=
            tables.emplace(pages[i].process, depth, prefix).second ? 0U : 1U;
      }
      ASSERT_EQ(table.Walk(pages[i]), existing);
      ASSERT_TRUE(existing == geometry.levels || !table.is_complete());
      table.CreateTables(pages[i]);
      ASSERT_EQ(table.Walk(pages[i]), geometry.levels);
      ASSERT_EQ(table.tables(), tables.size() + 3);
    }
    EXPECT_TRUE(table.is_complete());
  }
}

TEST(Geometry, FitsThePagesAndThePageSize) {
  const auto levels = [](uint64_t page, uint64_t page_size) {
    return Geometry::Fitting(std::vector{PageAddress{VirtualPage{page}}},
                             page_size)
        .levels;
  };
  EXPECT_EQ(levels((uint64_t{1} << 36) - 1, 4096), 4U);
  EXPECT_EQ(levels(uint64_t{1} << 36, 4096), 5U);
  EXPECT_EQ(levels(UINT64_MAX, 4096), 8U);
  EXPECT_EQ(levels(0, 2 << 20), 3U);
  EXPECT_EQ(levels(0, 1 << 30), 2U);
}

}  // namespace
}  // namespace pagesim
