#ifndef PAGESIM_TRACE_SUMMARY_PACKED_REFERENCES_H_
#define PAGESIM_TRACE_SUMMARY_PACKED_REFERENCES_H_

#include <atomic>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "trace/summary/summaries.h"

namespace pagesim {

// The references of a file that holds them as summaries and symbols. A replay
// can read those as they are. Whatever needs the references in a row must first
// have them unpacked, which takes four bytes each, and for many a temporary
// file.
class PackedReferences {
 public:
  // `first_uses` is indexed by PageId. --limit can leave a `length` that is
  // shorter than the summaries.
  static absl::StatusOr<std::unique_ptr<PackedReferences>> Make(
      Summaries summaries, size_t length, std::vector<Position> first_uses);

  const Summaries& summaries() const { return summaries_; }
  const std::vector<Position>& first_uses() const { return first_uses_; }

  // These addresses are reserved from the start. Reading them before Unpack is
  // a crash, and never a wrong count.
  std::span<const Reference> references() const { return references_; }
  // Any threads may call it, and only the first does the work.
  absl::Status Unpack();
  void ReleaseMemory() const;

 private:
  absl::Status UnpackOnce();

  Summaries summaries_;
  std::vector<Position> first_uses_;
  Mapping unpacked_;
  std::span<const Reference> references_;
  std::once_flag once_;
  absl::Status status_;
  std::atomic<bool> is_unpacked_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SUMMARY_PACKED_REFERENCES_H_
