#include "report/html/program_data.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analysis/sizing.h"
#include "base/status.h"
#include "base/text.h"
#include "report/blame_report.h"
#include "report/layout.h"
#include "report/results.h"
#include "report/row_writer.h"
#include "report/size_report.h"

namespace pagesim {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kMostColumnsOfName = 200;

// A typed example of a few pages has no use for advice in MiB.
bool IsOfProgram(const Trace& trace) {
  return trace.events().shares_pages() &&
         trace.labels().page_size == KernelModel::kPageSize &&
         trace.most_live_pages() >= 256;
}

Json RowsOf(std::span<const Record> records) {
  return Json::parse(AsJson(records))["results"];
}

absl::StatusOr<Json> RefaultCurve(const Trace& trace, const Sizing& sizing,
                                  ReplayOptions options, size_t threads) {
  std::set<uint64_t> sizes;
  for (const SizedRun& run : sizing.around) sizes.insert(run.frames);
  const uint64_t least = *sizes.begin();
  const uint64_t most = *sizes.rbegin();
  constexpr uint64_t kSteps = 12;
  for (uint64_t step = 1; step < kSteps; ++step)
    sizes.insert(least + (most - least) * step / kSteps);
  std::vector<RunConfig> runs(sizes.size(), sizing.config);
  for (auto run = runs.begin(); const uint64_t frames : sizes)
    run++->frames = frames;
  options.machine.reset();
  options.every = trace.references().size();
  PAGESIM_ASSIGN_OR_RETURN(
      const Sweep sweep,
      RunSweep("", Instance(trace), RunList::Of(runs), options, threads));
  Json points = Json::array();
  for (const RunResult& run : sweep.runs) {
    if (run.is_killed()) continue;
    points.push_back({{"frames", run.config.frames},
                      {"refaults", run.intervals[0].refaults},
                      {"file_refaults", run.intervals[0].file_refaults}});
  }
  return points;
}

// The tree of functions, as [name, refaults, caller]. The first is the root,
// and a caller comes before those that it calls.
Json FlameGraph(const CallStacks& stacks, std::vector<uint64_t> refaults) {
  for (size_t stack = stacks.nodes.size(); stack > 0; --stack)
    refaults[Index(stacks.nodes[stack - 1].caller)] += refaults[stack];
  struct Box {
    std::string name;
    uint64_t refaults;
    size_t caller;
  };
  std::vector<Box> boxes = {{"all", refaults[0], 0}};
  std::map<std::pair<size_t, std::string>, size_t> by_name;
  std::vector<size_t> box_of(refaults.size());
  for (uint32_t stack = 1; stack < refaults.size(); ++stack) {
    if (refaults[stack] == 0) continue;
    const size_t caller = box_of[Index(stacks.CallerOf(StackId{stack}))];
    const std::string name = FunctionAt(stacks.PlaceOf(StackId{stack}));
    box_of[stack] =
        by_name.try_emplace({caller, name}, boxes.size()).first->second;
    if (box_of[stack] == boxes.size()) boxes.push_back({name, 0, caller});
    boxes[box_of[stack]].refaults += refaults[stack];
  }
  // The widest are kept, which keeps the page small.
  constexpr size_t kMostBoxes = 3000;
  std::vector<uint64_t> widths(kMostBoxes + 1);
  for (const Box& box : boxes) widths.push_back(box.refaults);
  std::ranges::nth_element(widths, widths.begin() + kMostBoxes, std::greater());
  Json kept = Json::array();
  std::vector<size_t> places(boxes.size());
  for (size_t box = 0; box < boxes.size(); ++box) {
    const auto& [name, width, caller] = boxes[box];
    if (box > 0 && width <= widths[kMostBoxes]) continue;
    places[box] = kept.size();
    kept.push_back({Shortened(Printable(name), kMostColumnsOfName), width,
                    places[caller]});
  }
  return kept;
}

Json ViewsOf(const Blame& blame, const Trace& trace) {
  constexpr size_t kMostLines = 15;
  Json views;
  for (const BlameView view :
       {BlameView::kRegion, BlameView::kOwner, BlameView::kCode}) {
    if (view != BlameView::kRegion && trace.stacks().empty()) break;
    Json& shown = views[kBlameViewNames[Index(view)]];
    std::vector<Record> lines = LinesOf(blame, view, trace.labels());
    lines.resize(std::min(lines.size(), kMostLines));
    shown["lines"] = RowsOf(lines);
    for (size_t line = 0; line < lines.size(); ++line)
      shown["lines"][line]["name"] =
          Shortened(Printable(TextOf(lines[line], "name")), kMostColumnsOfName);
    if (view != BlameView::kRegion)
      shown["boxes"] = FlameGraph(trace.labels().stacks,
                                  blame.charges.refaults_by_stack[Index(view)]);
  }
  return views;
}

}  // namespace

absl::StatusOr<Json> ProgramData(const Trace& trace, const Sweep& grid,
                                 ReplayOptions options, size_t threads) {
  if (!IsOfProgram(trace)) return Json();
  const RunConfig& first = grid.runs[0].config;
  RunConfig config = {PolicyNamed("mglru")};
  config.kernel = first.kernel.value_or(*KernelModel::Parse("debian"));
  BeginStage(options.progress, "sizing");
  PAGESIM_ASSIGN_OR_RETURN(const Sizing sizing,
                           SizeProgram(trace, config, nullptr));
  Json data = {{"kernel", config.kernel->label},
               {"pageSize", KernelModel::kPageSize},
               {"advice", AdviceInWords(sizing)},
               {"error", std::string(kErrorOfAdvice)},
               {"warnings", Json::array()},
               {"advised", sizing.advised()},
               {"thrashesBelow", sizing.thrashes_below}};
  for (const std::string& warning : trace.labels().warnings)
    data["warnings"].push_back(Printable(warning));
  if (trace.labels().has_failed) {
    data["advice"] = Json::array(
        {"The program failed, so what it used is no guide to what it needs."});
    data.erase("advised");
  }
  PAGESIM_ASSIGN_OR_RETURN(data["curve"],
                           RefaultCurve(trace, sizing, options, threads));

  // One size for the whole grid is one that the user has asked about.
  config = sizing.Squeezed();
  if (first.frames == grid.runs.back().config.frames) {
    config.frames = first.frames;
    config.kernel->has_swap |= first.frames < sizing.killed_below;
  }
  constexpr uint64_t kIntervals = 200;
  options.every =
      (trace.references().size() - options.warmup - 1) / kIntervals + 1;
  BeginStage(options.progress, "blaming");
  PAGESIM_ASSIGN_OR_RETURN(const Blame blame,
                           BlameRun(trace, config, options, threads));
  data["frames"] = config.frames;
  data["intervals"] = RowsOf(IntervalsOf(blame.charges.run));
  data["views"] = ViewsOf(blame, trace);
  return data;
}

}  // namespace pagesim
