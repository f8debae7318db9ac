#ifndef PAGESIM_TRACE_TALLIES_H_
#define PAGESIM_TRACE_TALLIES_H_

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "base/text.h"

namespace pagesim {

// Something that may happen to many records, and gets one note with a count.
struct Remark {
  const char* before;
  const char* noun;
  const char* after = "";
};

class Tallies {
 public:
  // `remark` must outlive this.
  void Add(const Remark& remark, uint64_t count = 1) {
    for (auto& [known, total] : counts_) {
      if (known != &remark) continue;
      total += count;
      return;
    }
    counts_.emplace_back(&remark, count);
  }

  void Add(const Tallies& other) {
    for (const auto& [remark, count] : other.counts_) Add(*remark, count);
  }

  template <typename Note>
  void NoteEach(const Note& note) const {
    for (const auto& [remark, count] : counts_)
      note(absl::StrCat(remark->before, Counted(count, remark->noun),
                        remark->after));
  }

 private:
  std::vector<std::pair<const Remark*, uint64_t>> counts_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TALLIES_H_
