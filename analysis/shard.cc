#include "analysis/shard.h"

#include <xxhash.h>

#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "base/bytes.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

std::string Describe(const ReplayOptions& options) {
  std::string text =
      absl::StrCat(options.warmup, " ", options.counts_by_process);
  if (options.trials > 1) absl::StrAppend(&text, " trials ", options.trials);
  if (options.miss_penalty)
    absl::StrAppendFormat(&text, " penalty %a", *options.miss_penalty);
  if (!options.machine) return text;
  const auto& [tlb, tlb2, walk_cache, flushes, stale_bits, geometry] =
      static_cast<const MmuConfig&>(*options.machine);
  for (const auto& [entries, ways, policy] :
       {tlb, tlb2.value_or(TlbConfig{0, 0})})
    absl::StrAppend(&text, " ", entries, " ", ways, " ", Index(policy));
  const auto [levels, bits] = geometry.value_or(Geometry{0, 0});
  absl::StrAppendFormat(&text, " %d %d %d %d %d %d ", walk_cache, flushes,
                        stale_bits, levels, bits, options.machine->queue_depth);
  return absl::StrCat(text, AsBytes(std::span(&options.machine->latencies, 1)));
}

}  // namespace

absl::StatusOr<Shard> Shard::Parse(absl::string_view text) {
  const std::vector<absl::string_view> parts = absl::StrSplit(text, '/');
  if (parts.size() != 2)
    return Error("expected I/N, such as 1/4, not ", Quoted(text));
  Shard shard;
  PAGESIM_ASSIGN_OR_RETURN(shard.count, ParseCount(parts[1], 1));
  PAGESIM_ASSIGN_OR_RETURN(shard.index, ParseCount(parts[0]));
  if (shard.index == 0 || shard.index > shard.count)
    return Error("there is no shard ", shard.index, "; they count from 1 to ",
                 shard.count);
  return shard;
}

void Shard::Absorb(absl::string_view bytes) {
  digest = XXH3_64bits_withSeed(bytes.data(), bytes.size(), digest);
}

std::vector<RunConfig> Shard::Deal(const std::string& name, const Trace& trace,
                                   std::span<const RunConfig> all,
                                   const ReplayOptions& options) {
  Absorb(absl::StrCat(name, " ", trace.labels().page_size, " ",
                      absl::StrJoin(trace.labels().process_names, " ")));
  trace.InStretches(
      0, trace.references().size(), [&](Position from, Position to) {
        Absorb(AsBytes(trace.references().subspan(from, to - from)));
      });
  for (const PageAddress& address : trace.pages()) {
    const std::array<uint64_t, 2> key = address.Words();
    Absorb(AsBytes(std::span<const uint64_t>(key)));
  }
  Absorb(Describe(options));

  std::vector<RunConfig> own;
  for (const RunConfig& run : all) {
    Absorb(run.Key());
    if (runs++ % count + 1 == index) own.push_back(run);
  }
  return own;
}

}  // namespace pagesim
