#include "trace/trace_builder.h"

#include "base/bytes.h"
#include "base/status.h"

namespace pagesim {

absl::Status TraceBuilder::Consume(std::span<const Access> accesses) {
  batch_.resize(accesses.size());
  PAGESIM_RETURN_IF_ERROR(numbering_.Translate(accesses, batch_.data()));
  return Append(batch_);
}

absl::Status TraceBuilder::Append(std::span<const Reference> references) {
  return store_.Append(AsBytes(references));
}

absl::StatusOr<Trace> TraceBuilder::Finish(TraceLabels labels) && {
  if (numbering_.pages().empty()) return Error("the trace holds no references");
  PAGESIM_ASSIGN_OR_RETURN(Mapping storage, std::move(store_).Finish());
  const auto references = BytesAs<Reference>(storage.bytes());
  return Trace(std::move(storage), references, std::move(numbering_.pages()),
               std::move(labels));
}

}  // namespace pagesim
