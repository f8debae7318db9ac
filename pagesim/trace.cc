#include "pagesim/trace.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/check.h"
#include "host/byte_source.h"
#include "pagesim/bridge.h"
#include "trace/load.h"
#include "trace/trace_builder.h"
#include "vm/replay.h"

namespace pagesim::v1 {

struct Trace::Data {
  pagesim::Trace trace;
};

absl::StatusOr<Trace> Trace::Load(const std::string& path,
                                  const LoadOptions& options) {
  if (options.page_size != 0 && !std::has_single_bit(options.page_size))
    return Error("a page size of ", options.page_size,
                 " is not a power of two");
  if (options.limit == 0) return Error("the limit must be at least 1");
  ReadOptions reading;
  reading.format = options.format;
  if (options.page_size != 0) reading.page_size = options.page_size;
  reading.limit = options.limit;
  reading.columns.page = options.column;
  PAGESIM_ASSIGN_OR_RETURN(auto source, At(path, OpenFile(path)));
  PAGESIM_ASSIGN_OR_RETURN(LoadedTrace loaded,
                           At(path, LoadTrace(std::move(source), reading)));
  return Trace(std::make_shared<Data>(Data{std::move(loaded.trace)}));
}

absl::StatusOr<Trace> Trace::Of(std::span<const Access> accesses) {
  TraceBuilder builder;
  std::array<pagesim::Access, 1024> batch;
  while (!accesses.empty()) {
    const size_t count = std::min(accesses.size(), batch.size());
    for (size_t i = 0; i < count; ++i)
      batch[i] = {VirtualPage{accesses[i].page}, {}, accesses[i].is_write};
    PAGESIM_RETURN_IF_ERROR(builder.Consume(std::span(batch).first(count)));
    accesses = accesses.subspan(count);
  }
  PAGESIM_ASSIGN_OR_RETURN(pagesim::Trace trace, std::move(builder).Finish({}));
  return Trace(std::make_shared<Data>(Data{std::move(trace)}));
}

uint64_t Trace::references() const { return data_->trace.references().size(); }
uint64_t Trace::pages() const { return data_->trace.pages().size(); }

Access Trace::operator[](uint64_t index) const {
  PAGESIM_CHECK(index < references());
  const pagesim::Access access = data_->trace.AccessAt(index);
  return {Number(access.page), access.is_write};
}

absl::StatusOr<Counts> Trace::Run(const Config& config,
                                  const RunOptions& options) const {
  PAGESIM_ASSIGN_OR_RETURN(const RunConfig run,
                           InternalConfig(config, Source::kTrace));
  ReplayOptions replaying{{.machine = {}, .warmup = options.warmup}};
  PAGESIM_ASSIGN_OR_RETURN(replaying.machine, InternalMachine(options));
  PAGESIM_RETURN_IF_ERROR(CheckWarmup(data_->trace, options.warmup));
  SharedReferences shared(data_->trace);
  shared.AllowSummaries();
  PAGESIM_RETURN_IF_ERROR(shared.Prepare(run));
  PAGESIM_ASSIGN_OR_RETURN(const RunCounts counts,
                           Replay(data_->trace, shared, run, replaying));
  return PublicCounts(counts.paging,
                      counts.machine ? std::optional(counts.machine->tlb_misses)
                                     : std::nullopt);
}

}  // namespace pagesim::v1
