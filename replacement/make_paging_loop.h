#ifndef PAGESIM_REPLACEMENT_MAKE_PAGING_LOOP_H_
#define PAGESIM_REPLACEMENT_MAKE_PAGING_LOOP_H_

#include <memory>

#include "replacement/external.h"
#include "replacement/paging_loop.h"
#include "replacement/registry.h"

namespace pagesim {

// Builds the loop for the policy that `config` names. Each use compiles a loop
// for every policy, so there is one for each Memory.
template <Memory M, typename MakeMemory>
std::unique_ptr<Pager> MakePagingLoop(const RunConfig& config,
                                      const Requests& requests,
                                      MakeMemory make_memory) {
  std::unique_ptr<Pager> pager;
  const auto make_if_named = [&]<Policy P>() {
    if (config.policy.info == &P::kInfo) {
      pager = std::make_unique<PagingLoop<P, M>>(config, requests, make_memory);
    }
  };
  Registry::ForEach(make_if_named);
  PolicyList<External>::ForEach(make_if_named);
  PAGESIM_CHECK(pager != nullptr);
  return pager;
}

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MAKE_PAGING_LOOP_H_
