#ifndef PAGESIM_THEORY_ADVERSARY_OPPONENT_H_
#define PAGESIM_THEORY_ADVERSARY_OPPONENT_H_

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "vm/kernel.h"
#include "vm/run_config.h"

namespace pagesim {

// A policy that serves a sequence while an adversary writes it. The sequence
// has `length` requests to the pages below `pages`, and starts by filling the
// frames.
class Opponent {
 public:
  Opponent(const RunConfig& run, size_t length, size_t pages)
      : references_(length, Reference(PageId{0}, false)), addresses_(pages) {
    for (size_t page = 0; page < pages; ++page)
      addresses_[page].page = VirtualPage{page};
    kernel_ = Kernel::Make(run, {.references = references_,
                                 .pages = pages,
                                 .addresses = addresses_,
                                 .warmup = run.frames,
                                 .is_unfinished = true});
  }

  // The highest page below `limit` that is missing once it has served `served`
  // of `written`. Its window must not reach past those.
  uint32_t MissingAfter(std::span<const uint32_t> written, size_t served,
                        size_t limit) {
    for (; copied_ < std::min(written.size(), references_.size()); ++copied_)
      references_[copied_] = Reference(PageId{written[copied_]}, false);
    kernel_->ServeUntil(served);
    auto page = static_cast<uint32_t>(limit - 1);
    while (kernel_->frames().FrameOf(PageId{page}) != kNoFrame) --page;
    return page;
  }

 private:
  std::vector<Reference> references_;
  std::vector<PageAddress> addresses_;
  std::unique_ptr<Kernel> kernel_;
  size_t copied_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ADVERSARY_OPPONENT_H_
