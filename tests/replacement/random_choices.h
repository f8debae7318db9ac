// Ways to judge a randomised policy against its definition.

#ifndef PAGESIM_TESTS_REPLACEMENT_RANDOM_CHOICES_H_
#define PAGESIM_TESTS_REPLACEMENT_RANDOM_CHOICES_H_

#include <functional>
#include <vector>

#include "tests/replacement/harness.h"

namespace pagesim {

// The pages that each request evicts and loads, for judging a randomised
// policy.
struct Change {
  PageSet before;
  PageSet evicted;
  PageSet loaded;
};
std::vector<Change> ChangesOf(const Sequence& sequence, const RunConfig& config,
                              const Frees& frees = {});

// The members of `a` that are not in `b`.
PageSet Without(PageSet a, const PageSet& b);

// Asserts that, over many seeds, the request at `now` evicts each subset of
// `choices` of the size `victims` about equally often, and nothing else.
void ExpectUniformVictims(const Sequence& sequence, RunConfig config,
                          Position now, const PageSet& choices, size_t victims);

// The exact expected loads of an algorithm that evicts uniformly at random, by
// following every branch. `plan` says what a request does to a memory.
struct Plan {
  PageSet load;
  PageSet may_evict;
};
double ExpectedLoads(const Sequence& sequence, size_t frames,
                     const std::function<Plan(Position, const PageSet&)>& plan,
                     const Frees& frees = {});

}  // namespace pagesim

#endif  // PAGESIM_TESTS_REPLACEMENT_RANDOM_CHOICES_H_
