#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveMfu : NaivePolicy {
  void OnLoad(PageId page) override { requests[page] = 1; }
  void OnHit(PageId page) override { ++requests[page]; }
  PageId Victim() override {
    const auto key = [&](const Candidate& one) {
      return std::pair(-requests[one.page],
                       Arg("fifo-ties") == 1 ? one.loaded : one.last_use);
    };
    return std::ranges::min(Candidates(), {}, key).page;
  }
  std::map<PageId, int> requests;
};

TEST(Mfu, EqualsItsDefinition) {
  ExpectSameAs<NaiveMfu>({"mfu", "mfu:fifo-ties=1"});
}

}  // namespace
}  // namespace pagesim
