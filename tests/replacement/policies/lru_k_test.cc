#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveLruK : NaivePolicy {
  void OnLoad(PageId page) override { OnHit(page); }
  void OnHit(PageId page) override { requests[page].push_back(++time); }
  PageId Victim() override {
    const auto key = [&](const Candidate& one) {
      const std::vector<int>& times = requests[one.page];
      if (times.size() >= Arg("k"))
        return std::pair(1, times[times.size() - Arg("k")]);
      return std::pair(0, Arg("fifo-ties") == 1 ? times.front() : times.back());
    };
    return std::ranges::min(Candidates(), {}, key).page;
  }
  void OnEvict(PageId page) override {
    if (Arg("history") == 0) requests.erase(page);
  }
  std::map<PageId, std::vector<int>> requests;
  int time = 0;
};

TEST(LruK, EqualsItsDefinition) {
  ExpectSameAs<NaiveLruK>({"lru-k", "lru-k:k=3", "lru-k:history=0",
                           "lru-k:k=4:history=0:fifo-ties=1"});
}

TEST(LruK, IsLruIfItRemembersOneRequest) {
  const Sequence sequence = RandomSequence(1, 500, 12);
  EXPECT_EQ(Victims(sequence, Config("lru-k:k=1", 5)),
            Victims(sequence, Config("lru", 5)));
}

TEST(LruK, KeepsPopularPagesThroughAScan) {
  EXPECT_EQ(CountsOf(Reads({0, 1, 0, 1, 2, 3, 4, 5, 0, 1}), Config("lru-k", 3))
                .faults,
            6U);
}

}  // namespace
}  // namespace pagesim
