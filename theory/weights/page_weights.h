#ifndef PAGESIM_THEORY_WEIGHTS_PAGE_WEIGHTS_H_
#define PAGESIM_THEORY_WEIGHTS_PAGE_WEIGHTS_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/read_options.h"
#include "trace/trace.h"

namespace pagesim {

// The size and the cost of each page of a trace, gathered as it is read. A page
// keeps those of its first reference, as the papers' pages never change.
class PageWeights {
 public:
  // For ReadOptions::on_weight.
  void Add(PageAddress address, Weight weight);

  // By PageId. A page has the trace's page size and a cost of 1, unless the
  // trace gave it others.
  std::vector<uint64_t> SizesOf(const Trace& trace) const;
  std::vector<double> CostsOf(const Trace& trace) const;

  // What was not taken as the trace gave it.
  std::vector<std::string> Notes() const;

 private:
  Weight Of(const PageAddress& address) const;

  absl::flat_hash_map<PageAddress, Weight> firsts_;
  uint64_t changes_ = 0;
  uint64_t empty_pages_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WEIGHTS_PAGE_WEIGHTS_H_
