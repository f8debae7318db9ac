#include "trace/trace_builder.h"

#include "base/bytes.h"
#include "base/status.h"

namespace pagesim {

absl::Status TraceBuilder::Consume(std::span<const Access> accesses) {
  batch_.resize(2 * accesses.size());
  PAGESIM_ASSIGN_OR_RETURN(const size_t count,
                           resolver_.Translate(accesses, batch_.data()));
  return Append(std::span(batch_).first(count));
}

absl::Status TraceBuilder::Append(std::span<const Reference> references) {
  return store_.Append(AsBytes(references));
}

absl::StatusOr<Trace> TraceBuilder::Finish(TraceLabels labels) && {
  PAGESIM_RETURN_IF_ERROR(resolver_.CheckNotEmpty());
  PAGESIM_ASSIGN_OR_RETURN(Mapping storage, std::move(store_).Finish());
  const auto references = BytesAs<Reference>(storage.bytes());
  return Trace(std::move(storage), references, std::move(resolver_.pages()),
               std::move(labels), resolver_.TakeEvents())
      .WithStacks(resolver_.TakeStacks());
}

}  // namespace pagesim
