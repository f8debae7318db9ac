#ifndef PAGESIM_VM_INTERVALS_H_
#define PAGESIM_VM_INTERVALS_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "replacement/memory/listener.h"

namespace pagesim {

// What happened during some references in a row.
struct IntervalCounts {
  Position start = 0;
  uint64_t references = 0;
  uint64_t faults = 0;
  uint64_t loads = 0;
  uint64_t file_loads = 0;
  uint64_t refaults = 0;  // Among the loads.
  uint64_t file_refaults = 0;
  uint64_t writebacks = 0;
  // After the last of them.
  uint64_t resident_pages = 0;
  uint64_t resident_file_pages = 0;
};

// Counts a run's intervals. It must listen from the start of the run, and
// counts nothing before the first Begin.
class IntervalCounter final : public PagingListener {
 public:
  void Begin(Position start) {
    present_ = &intervals_.emplace_back(IntervalCounts{start});
  }
  // What follows before the next Begin, such as the events that end the trace,
  // still counts towards this interval.
  void NoteResidents() {
    present_->resident_pages = resident_;
    present_->resident_file_pages = resident_of_files_;
  }
  // `references` are those that the run has counted.
  std::vector<IntervalCounts> Finish(uint64_t references) && {
    Position end = intervals_.front().start + references;
    for (auto at = intervals_.rbegin(); at != intervals_.rend(); ++at)
      at->references = std::exchange(end, at->start) - at->start;
    return std::move(intervals_);
  }

 private:
  void OnLoad(const Load& load) override {
    const uint64_t of_file = load.is_of_file ? 1 : 0;
    ++resident_;
    resident_of_files_ += of_file;
    present_->faults += load.cause == Cause::kFault ? 1 : 0;
    ++present_->loads;
    present_->file_loads += of_file;
    if (!load.is_refault) return;
    ++present_->refaults;
    present_->file_refaults += of_file;
  }
  void OnEvict(const Eviction& eviction) override {
    Leave(eviction.is_of_file);
  }
  void OnFree(const FreedPage& freed) override {
    if (freed.frame != kNoFrame) Leave(freed.is_of_file);
  }
  void OnWriteBack(PageId /*page*/) override { ++present_->writebacks; }

  void Leave(bool is_of_file) {
    --resident_;
    resident_of_files_ -= is_of_file ? 1 : 0;
  }

  std::vector<IntervalCounts> intervals_;
  IntervalCounts warmup_;
  IntervalCounts* present_ = &warmup_;
  uint64_t resident_ = 0;
  uint64_t resident_of_files_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_INTERVALS_H_
