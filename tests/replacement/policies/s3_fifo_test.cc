#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveS3Fifo : NaivePolicy {
  void OnMiss(PageId page) override { was_ghost = Take(ghost, page); }
  void OnLoad(PageId page) override {
    frequency[page] = 0;
    (was_ghost ? main : small).push_back(page);
  }
  void OnHit(PageId page) override {
    frequency[page] = std::min<size_t>(frequency[page] + 1, 3);
  }
  PageId Victim() override { return Search(false); }

  PageId Search(bool stays) {
    const bool small_is_full =
        stays || small.size() >= std::max<size_t>(1, k * Arg("small") / 100);
    const PageId page = small_is_full ? FirstOutsideWindow({small, main})
                                      : FirstOutsideWindow({main, small});
    const bool is_small = std::ranges::count(small, page) > 0;
    if (frequency[page] < (is_small ? Arg("threshold") : 1)) return page;
    frequency[page] = is_small ? 0 : frequency[page] - 1;
    Take(is_small ? small : main, page);
    main.push_back(page);
    return Search(small_is_full && Arg("stay") == 1);
  }
  void OnFree(PageId page) override {
    for (Line* line : {&small, &main, &ghost}) Take(*line, page);
  }
  void OnEvict(PageId page) override {
    if (Take(small, page)) ghost.push_back(page);
    if (ghost.size() > k * Arg("ghost") / 100) Pop(ghost);
    Take(main, page);
  }
  Line small, main, ghost;
  std::map<PageId, size_t> frequency;
  bool was_ghost = false;
};

TEST(S3Fifo, EqualsItsDefinition) {
  ExpectSameAs<NaiveS3Fifo>({"s3-fifo", "s3-fifo:small=40:ghost=50:threshold=1",
                             "s3-fifo:small=30:stay=1"});
}

}  // namespace
}  // namespace pagesim
