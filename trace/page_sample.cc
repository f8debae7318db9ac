#include "trace/page_sample.h"

#include <xxhash.h>

#include <array>
#include <utility>
#include <vector>

#include "base/status.h"
#include "trace/emitter.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {

absl::StatusOr<PageSample> SamplePages(const Trace& trace, double rate,
                                       uint64_t seed, uint64_t warmup) {
  std::vector<bool> is_picked;
  is_picked.reserve(trace.pages().size());
  for (const PageAddress& address : trace.pages()) {
    const std::array<uint64_t, 2> key = address.Words();
    is_picked.push_back(
        static_cast<double>(
            XXH3_64bits_withSeed(key.data(), sizeof(key), seed) >> 11) *
            0x1p-53 <
        rate);
  }
  // A write that copies reads its source, so the two are picked together.
  const std::span<const Reference> all = trace.references();
  for (const EventLog::Entry& entry : trace.events().entries) {
    if (entry.event.kind == Event::Kind::kCopy)
      is_picked[Index(all[entry.at + 1].page())] =
          is_picked[Index(all[entry.at].page())];
  }

  TraceLabels labels = trace.labels();
  ReadOptions options;
  options.page_size = labels.page_size;
  TraceBuilder builder;
  Emitter out(options, labels, builder);
  TraceCursor cursor(trace);
  const auto take = [&](uint64_t references) {
    const uint64_t before = out.count();
    cursor.Advance(
        references,
        [&](const Access& access, PageId page) {
          if (page != kNoPage && is_picked[Index(page)]) out.Add(access);
        },
        [&](const Event& event) { out.AddEvent(event); });
    // Only once the accesses are handed over does it count the copies' reads.
    out.Finish().IgnoreError();
    return out.count() - before;
  };
  const uint64_t warming = take(warmup);
  const uint64_t counted = take(UINT64_MAX);
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  if (counted == 0)
    return Error("a sample of ", rate,
                 " leaves no reference to count; raise --sample");
  PAGESIM_ASSIGN_OR_RETURN(Trace sample,
                           std::move(builder).Finish(std::move(labels)));
  return PageSample{std::move(sample), warming};
}

}  // namespace pagesim
