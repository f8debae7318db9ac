// The report's algorithms serve requests in blocks. A block is the lookahead at
// its first request.

#ifndef PAGESIM_THEORY_LIST_UPDATE_BLOCKS_H_
#define PAGESIM_THEORY_LIST_UPDATE_BLOCKS_H_

#include <span>
#include <vector>

#include "base/containers/id_array.h"
#include "base/ids.h"
#include "base/status.h"
#include "prefetch/prefetch_queue.h"
#include "theory/list_update/item_list.h"

namespace pagesim {

// Calls `serve(requests)` for each block in turn, until one fails.
template <typename Serve>
absl::Status ForEachBlock(const ListProblem& problem, Serve serve) {
  PrefetchQueue queue(problem.references, problem.items.size(),
                      problem.lookahead);
  for (Position start = 0; start < problem.references.size();) {
    if (queue.enabled()) queue.SlideTo(start, [](PageId /*item*/) {});
    if (queue.overflowed()) return Error(PrefetchQueue::kOverflowMessage);
    const std::span<const Reference> block =
        queue.enabled() ? queue.references()
                        : problem.references.subspan(start, 1);
    PAGESIM_RETURN_IF_ERROR(serve(block));
    start += block.size();
  }
  return absl::OkStatus();
}

// How often a block requests each item. It is to be used for one after another.
class Frequencies {
 public:
  explicit Frequencies(size_t items) : counts_(items) {}

  // Returns the block's items, in the order of the list.
  std::vector<PageId> Count(std::span<const Reference> block,
                            const ItemList& list) {
    for (const PageId item : items_) counts_[item] = 0;
    size_t distinct = 0;
    for (const Reference request : block)
      distinct += counts_[request.page()]++ == 0 ? 1U : 0U;
    items_.clear();
    for (size_t place = 0; items_.size() < distinct; ++place) {
      if (counts_[list.items()[place]] > 0)
        items_.push_back(list.items()[place]);
    }
    return items_;
  }

  uint64_t& operator[](PageId item) { return counts_[item]; }

 private:
  IdArray<PageId, uint64_t> counts_;
  std::vector<PageId> items_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_BLOCKS_H_
