#include "report/results.h"

#include <map>
#include <tuple>

#include "absl/strings/str_join.h"
#include "report/result_table.h"
#include "report/row_writer.h"
#include "theory/bounds/bounds.h"

namespace pagesim {
namespace {

double Share(uint64_t part, uint64_t whole) {
  return whole == 0 ? 0
                    : static_cast<double>(part) / static_cast<double>(whole);
}

void Append(Record& record, const Record& more) {
  record.insert(record.end(), more.begin(), more.end());
}

// The mean, where there were several trials.
double LoadsOf(const Record& result) {
  return NumberOf(result, Has(result, "mean_loads") ? "mean_loads" : "loads");
}

Record SettingsOf(const Sweep& sweep, const RunConfig& config) {
  Record record = {
      {"trace", sweep.trace},
      {"policy", config.policy.arguments.label()},
      {"frames", config.frames},
      {"lookahead", config.lookahead.size},
      {"lookahead_model", kLookaheadModelNames[Index(config.lookahead.model)]},
      {"predictor", config.predictor.label()},
      {"prefetch", config.prefetch ? "on" : "off"},
      {"seed", config.seed},
      {"page_size", sweep.page_size},
      {"warmup", sweep.warmup},
      {"processes", sweep.processes.size()},
      {"replacement", config.shares > 1 ? "per-process" : "global"},
  };
  if (const auto& marks = config.watermarks)
    Append(record,
           {{"low_watermark", marks->low}, {"high_watermark", marks->high}});
  if (std::string ignored = IgnoredIn(config); !ignored.empty())
    record.emplace_back("ignored", std::move(ignored));
  return record;
}

Record PagingOf(const Sweep& sweep, const RunResult& run) {
  const PagingCounts& paging = run.paging;
  Record record = {
      {"references", paging.references}, {"pages", sweep.pages},
      {"hits", paging.hits()},           {"faults", paging.faults},
      {"prefetches", paging.prefetches}, {"loads", paging.loads()},
      {"evictions", paging.evictions},   {"writebacks", paging.writebacks},
  };
  if (run.loads) Append(record, FieldsOf(*run.loads));
  if (sweep.miss_penalty) {
    Append(record, {{"miss_penalty", *sweep.miss_penalty},
                    {"total_access_time",
                     TotalAccessTime(paging.references, LoadsOf(record),
                                     *sweep.miss_penalty)}});
  }
  if (const PolicyInfo* info = run.config.policy.info;
      info != nullptr && info->sees == Sees::kBits) {
    Append(record, {
                       {"early_writebacks", paging.early_writebacks},
                       {"frames_scanned", paging.frames_scanned},
                       {"scans_per_eviction",
                        Share(paging.frames_scanned, paging.evictions)},
                   });
  }
  if (run.config.prefetch) {
    const uint64_t used = paging.used_prefetches;
    Append(record, {
                       {"unused_prefetches", paging.prefetches - used},
                       {"prefetch_accuracy", Share(used, paging.prefetches)},
                       {"prefetch_coverage", Share(used, used + paging.faults)},
                   });
    if (run.machine)
      record.emplace_back("late_prefetches", paging.late_prefetches);
  }
  return record;
}

Record MachineOf(const Sweep& sweep, const RunResult& run) {
  if (!run.machine) return {};
  const MachineCounts& machine = *run.machine;
  Record record = {
      {"tlb_hits", run.paging.references - machine.tlb_misses},
      {"tlb_misses", machine.tlb_misses},
      {"walk_reads", machine.walk_reads},
      {"page_table_pages", machine.page_table_pages},
      {"zero_fills", machine.zero_fills},
      {"swap_ins", machine.swap_ins},
      {"swap_slots", machine.swap_slots},
      {"time_ns", run.nanoseconds},
      {"stall_ns", run.stall_nanoseconds},
      {"effective_access_ns",
       run.nanoseconds / static_cast<double>(run.paging.references)},
  };
  if (sweep.has_tlb2) record.emplace_back("tlb2_hits", machine.tlb2_hits);
  return record;
}

Record ProcessOf(const std::string& name, const ProcessCounts& counts,
                 bool has_machine) {
  Record record = {
      {"process", name},
      {"references", counts.references},
      {"hits", counts.references - counts.faults},
      {"faults", counts.faults},
      {"loads", counts.loads},
      {"evictions", counts.evictions},
      {"writebacks", counts.writebacks},
  };
  if (has_machine)
    Append(record, {{"tlb_hits", counts.references - counts.tlb_misses},
                    {"tlb_misses", counts.tlb_misses}});
  return record;
}

}  // namespace

// Scripts depend on these keys. Add to them, but rename and remove none.
std::string IgnoredIn(const RunConfig& config) {
  if (config.policy.info == nullptr) return "";
  const RunConfig effective = config.Effective();
  std::vector<const char*> flags;
  if (config.predictor.info != effective.predictor.info)
    flags.push_back("predictor");
  if (config.prefetch != effective.prefetch) flags.push_back("prefetch");
  if (config.watermarks != effective.watermarks) flags.push_back("watermarks");
  return absl::StrJoin(flags, " ");
}

std::vector<Record> RecordsOf(const Sweep& sweep) {
  std::vector<Record> records;
  for (const RunResult& run : sweep.runs) {
    Record& record = records.emplace_back(SettingsOf(sweep, run.config));
    Append(record, PagingOf(sweep, run));
    Append(record, MachineOf(sweep, run));

    if (run.by_process.empty()) continue;
    std::vector<Record> processes;
    processes.reserve(run.by_process.size());
    for (size_t i = 0; i < run.by_process.size(); ++i)
      processes.push_back(ProcessOf(sweep.processes[i], run.by_process[i],
                                    run.machine.has_value()));
    record.emplace_back("by_process", std::move(processes));
  }
  return records;
}

Record RecordOfModel(const Sweep& sweep, const Instance& instance,
                     const ModelResult& result) {
  Record record = SettingsOf(sweep, result.config);
  if (result.counts_positions)
    std::ranges::find(record, "lookahead_model", &Field::key)->value =
        "positional";
  if (result.memory) record.emplace_back("memory", *result.memory);
  if (result.reorder) record.emplace_back("reorder", *result.reorder);
  if (instance.cost_model())
    record.emplace_back("cost_model",
                        kCostModelNames[Index(*instance.cost_model())]);
  if (result.is_lower_bound) {
    Append(record, {{"references", result.paging.references},
                    {"pages", sweep.pages},
                    {"cost", result.cost},
                    {"is_lower_bound", true}});
    return record;
  }
  Append(record, PagingOf(sweep, result));
  Append(record, MachineOf(sweep, result));
  if (instance.cost_model()) {
    record.emplace_back("cost", result.cost);
    if (result.loads) record.emplace_back("mean_cost", result.mean_cost);
  }
  if (result.reorder)
    Append(record,
           {{"mean_delay", Share(result.total_delay, result.paging.references)},
            {"longest_delay", result.longest_delay}});
  return record;
}

Record FieldsOf(const Estimate& loads) {
  return {{"trials", loads.trials},
          {"mean_loads", loads.mean},
          {"mean_loads_margin", loads.margin}};
}

void AddRatiosToOpt(std::span<Record> results) {
  const auto setting = [](const Record& row) {
    return std::tuple(TextOf(row, "trace"), CountOf(row, "processes"),
                      CountOf(row, "frames"), CountOf(row, "memory"),
                      CountOf(row, "reorder"));
  };
  const auto cost = [](const Record& row) {
    return Has(row, "cost")
               ? NumberOf(row, Has(row, "mean_cost") ? "mean_cost" : "cost")
               : LoadsOf(row);
  };
  std::map<decltype(setting({})), Record> optima;
  for (const Record& row : results) {
    if (TextOf(row, "policy") == "opt" || Has(row, "is_lower_bound"))
      optima[setting(row)] = row;
  }
  for (Record& row : results) {
    const auto optimum = optima.find(setting(row));
    if (optimum == optima.end()) continue;
    const Record& opt = optimum->second;
    row.emplace_back(
        Has(opt, "is_lower_bound") ? "ratio_to_lower_bound" : "ratio_to_opt",
        RatioOfCosts(cost(row), cost(opt)));
    if (Has(row, "total_access_time"))
      row.emplace_back("access_time_ratio",
                       NumberOf(row, "total_access_time") /
                           NumberOf(opt, "total_access_time"));
  }
}

std::string FormatResults(std::span<const Record> results, OutputForm form) {
  switch (form) {
    case OutputForm::kTable:
      return ResultTables(results);
    case OutputForm::kJson:
      return AsJson(results);
    case OutputForm::kCsv:
      return AsCsv(results);
  }
  return "";
}

}  // namespace pagesim
