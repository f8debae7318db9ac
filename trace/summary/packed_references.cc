#include "trace/summary/packed_references.h"

#include <algorithm>
#include <utility>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/spill_buffer.h"
#include "trace/summary/stretch_reader.h"

namespace pagesim {

absl::StatusOr<std::unique_ptr<PackedReferences>> PackedReferences::Make(
    Summaries summaries, size_t length, std::vector<Position> first_uses) {
  auto packed = std::make_unique<PackedReferences>();
  PAGESIM_ASSIGN_OR_RETURN(packed->unpacked_,
                           Mapping::Reserved(length * sizeof(Reference)));
  packed->references_ = BytesAs<Reference>(packed->unpacked_.bytes());
  packed->summaries_ = std::move(summaries);
  packed->summaries_.pages_within_limit = first_uses.size();
  packed->first_uses_ = std::move(first_uses);
  return packed;
}

absl::Status PackedReferences::Unpack() {
  std::call_once(once_, [&] {
    status_ = UnpackOnce();
    is_unpacked_ = status_.ok();
  });
  return status_;
}

absl::Status PackedReferences::UnpackOnce() {
  StretchReader reader(summaries_);
  SpillBuffer store;
  for (Position at = 0; at < references_.size();) {
    const std::span<const Reference> some =
        reader.SomeReferences(at, references_.size());
    if (some.empty()) return reader.status();
    PAGESIM_RETURN_IF_ERROR(store.Append(AsBytes(some)));
    at += some.size();
  }
  PAGESIM_ASSIGN_OR_RETURN(Mapping references, std::move(store).Finish());
  return unpacked_.FillWith(std::move(references));
}

void PackedReferences::ReleaseMemory() const {
  if (is_unpacked_) unpacked_.ReleaseMemory();
}

}  // namespace pagesim
