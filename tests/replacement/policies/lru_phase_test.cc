#include <algorithm>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"
#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveLruPhase : NaivePolicy {
  Position Horizon() const override {
    PageSet phase;
    for (Position at = 0; at < sequence->size(); ++at) {
      if (phase.size() == k && !phase.contains((*sequence)[at].page())) {
        if (at > now) return at;
        phase.clear();
      }
      phase.insert((*sequence)[at].page());
    }
    return sequence->size();
  }
  PageId Victim() override {
    return std::ranges::min(Candidates(), {}, &Candidate::last_use).page;
  }
};

TEST(LruPhase, EqualsItsDefinition) {
  ExpectSameAs<NaiveLruPhase>({"lru-phase"});
}

}  // namespace
}  // namespace pagesim
