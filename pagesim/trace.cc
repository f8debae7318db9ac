#include "pagesim/trace.h"

#include <algorithm>
#include <array>
#include <bit>

#include "analysis/sweep.h"
#include "base/check.h"
#include "base/io/byte_source.h"
#include "pagesim/bridge.h"
#include "trace/load.h"
#include "trace/trace_builder.h"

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
  PAGESIM_ASSIGN_OR_RETURN(const RunConfig run, InternalConfig(config));
  ReplayOptions replaying{{.machine = {}, .warmup = options.warmup}};
  if (options.mmu) {
    const TlbConfig& tlb = replaying.machine.emplace().tlb = {
        options.tlb_entries, options.tlb_ways};
    if (tlb.entries == 0 || tlb.entries > TlbConfig::kMostEntries ||
        tlb.ways == 0 || tlb.entries % tlb.ways != 0)
      return Error("a TLB needs 1 to ", TlbConfig::kMostEntries,
                   " entries, and ways that divide them");
  }
  PAGESIM_ASSIGN_OR_RETURN(const Sweep sweep,
                           RunSweep("", data_->trace, {&run, 1}, replaying, 1));
  Counts counts = PublicCounts(sweep.runs[0].paging);
  if (const auto& machine = sweep.runs[0].machine) {
    counts.tlb_misses = machine->tlb_misses;
    counts.tlb_hits = counts.references - counts.tlb_misses;
  }
  return counts;
}

}  // namespace pagesim::v1
