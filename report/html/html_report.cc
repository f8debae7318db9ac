#include "report/html/html_report.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "absl/strings/str_replace.h"
#include "analysis/curve.h"
#include "base/embed.h"
#include "base/status.h"
#include "base/text.h"
#include "report/results.h"
#include "report/steps/story_json.h"
#include "report/steps/story_table.h"

namespace pagesim {

PAGESIM_EMBED(ChartLibrary, "/usr/share/javascript/chart.js/chart.min.js")
PAGESIM_EMBED(PageMarkup, "report/html/page.html")
PAGESIM_EMBED(PageStyle, "report/html/page.css")
PAGESIM_EMBED(ChartsScript, "report/html/charts.js")
PAGESIM_EMBED(PlayerScript, "report/html/player.js")

namespace {

using Json = nlohmann::ordered_json;

// These keep a page under 5 MB.
constexpr size_t kMostRuns = 200;
constexpr size_t kMostPlayerBytes = 3'000'000;
constexpr size_t kPlayerSteps = 200;

// A run's name in a chart along whose axis `frames` varies, and perhaps the
// lookahead.
std::string SeriesName(const RunConfig& config) {
  const std::string title = Title(config);
  return absl::StrReplaceAll(
      title, {{", " + Counted(config.frames, "frame"), ""}, {"strong ", ""}});
}

class Charts {
 public:
  Charts(const Trace& trace, std::span<const RunConfig> runs,
         const ReplayOptions& options, size_t threads)
      : trace_(trace), runs_(runs), options_(options), threads_(threads) {
    // The MMU changes no load, unless it leaves bits stale.
    if (options_.machine && !options_.machine->has_stale_accessed_bits)
      options_.machine.reset();
    for (const RunConfig& run : runs) sizes_.insert(run.frames);
  }

  absl::StatusOr<Json> BySize() {
    const std::vector<uint64_t> spread =
        SpreadOfSizes(1, trace_.pages().size(), 20);
    std::set<uint64_t> sizes = sizes_;
    sizes.insert(spread.begin(), spread.end());
    Lines lines;
    for (RunConfig run : runs_) {
      const std::string name = SeriesName(run);
      for (const uint64_t frames : sizes) {
        run.frames = frames;
        lines.Add(name, frames, run);
      }
    }
    return Draw(lines);
  }

  // For a few of the sizes, each policy at a spread of lookaheads, and opt.
  absl::StatusOr<Json> ByLookahead() {
    constexpr size_t kMostSizes = 4;
    Json charts = Json::array();
    const size_t stride = (sizes_.size() + kMostSizes - 1) / kMostSizes;
    for (size_t index = 0; index < sizes_.size(); index += stride) {
      const uint64_t frames =
          *std::next(sizes_.begin(), static_cast<ptrdiff_t>(index));
      const uint64_t useful = std::min<uint64_t>(frames, trace_.pages().size());
      std::set<uint64_t> lookaheads;
      for (uint64_t eighths = 0; eighths <= 12; ++eighths)
        lookaheads.insert(useful * eighths / 8);
      for (const RunConfig& run : runs_) lookaheads.insert(run.lookahead.size);
      Lines lines;
      for (RunConfig run : runs_) {
        if (run.frames != frames ||
            run.policy.info->window == WindowUse::kIgnores)
          continue;
        run.lookahead.size = 1;
        const std::string name = absl::StrReplaceAll(
            SeriesName(run), {{", lookahead 1", ""}, {" lookahead 1", ""}});
        for (const uint64_t lookahead : lookaheads) {
          run.lookahead.size = lookahead;
          lines.Add(name, lookahead, run);
        }
      }
      for (const uint64_t lookahead : lookaheads)
        lines.Add("opt", lookahead,
                  {.policy = PolicyNamed("opt"),
                   .frames = frames,
                   .shares = runs_[0].shares});
      PAGESIM_ASSIGN_OR_RETURN(Json series, Draw(lines));
      charts.push_back({{"frames", frames}, {"series", std::move(series)}});
    }
    return charts;
  }

 private:
  struct Lines {
    void Add(const std::string& name, uint64_t x, const RunConfig& run) {
      if (!run.Validate().ok() || !known.emplace(name, x).second) return;
      points.emplace_back(name, x);
      runs.push_back(run);
    }

    std::set<std::pair<std::string, uint64_t>> known;
    std::vector<std::pair<std::string, uint64_t>> points;
    std::vector<RunConfig> runs;  // For each point.
  };

  absl::StatusOr<Json> Draw(const Lines& lines) {
    if (options_.progress != nullptr) options_.progress->done = 0;
    PAGESIM_ASSIGN_OR_RETURN(const Sweep sweep, RunSweep("", trace_, lines.runs,
                                                         options_, threads_));
    Json series = Json::array();
    for (size_t index = 0; index < lines.points.size(); ++index) {
      const auto& [name, x] = lines.points[index];
      if (series.empty() || series.back()["name"] != name)
        series.push_back({{"name", name}});
      series.back()["points"].push_back({x, sweep.runs[index].paging.loads()});
    }
    return series;
  }

  const Trace& trace_;
  std::span<const RunConfig> runs_;
  ReplayOptions options_;
  size_t threads_;
  std::set<uint64_t> sizes_;
};

// Counts of references, by stretch of time and by range of pages in order of
// address.
Json AccessMap(const Trace& trace) {
  const auto pages = trace.pages();
  const size_t length = trace.references().size();
  const size_t rows = std::min<size_t>(pages.size(), 120);
  const size_t columns = std::min<size_t>(length, 400);
  std::vector<uint32_t> order(pages.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](uint32_t page) {
    return std::pair(pages[page].process, pages[page].page);
  });
  std::vector<uint8_t> row_of(pages.size());
  Json names = Json::array();
  for (size_t rank = 0; rank < order.size(); ++rank) {
    row_of[order[rank]] = static_cast<uint8_t>(rank * rows / order.size());
    if (row_of[order[rank]] == names.size())
      names.push_back(
          Shortened(NameOfPage(trace.labels(), pages[order[rank]]), 24));
  }
  std::vector<std::vector<uint64_t>> counts(rows,
                                            std::vector<uint64_t>(columns));
  for (size_t column = 0; column < columns; ++column) {
    trace.InStretches(
        column * length / columns, (column + 1) * length / columns,
        [&](Position from, Position to) {
          for (; from < to; ++from)
            ++counts[row_of[Index(trace.references()[from].page())]][column];
        });
  }
  return {{"length", length}, {"names", std::move(names)}, {"counts", counts}};
}

Position ShortlyBeforeFull(const Trace& trace, uint64_t frames) {
  constexpr size_t kLead = 4;
  const auto references = trace.references();
  if (references.size() <= kPlayerSteps) return 0;
  // Pages are numbered as they first appear.
  const auto overflow = std::ranges::find_if(
      references,
      [&](Reference reference) { return Index(reference.page()) >= frames; });
  const auto at = static_cast<size_t>(overflow - references.begin());
  return overflow == references.end() ? 0 : at - std::min(at, kLead);
}

Json JsonOfPlayer(const Story& story) {
  Json player = {{"title", Title(story.config)}, {"rows", Json::array()}};
  for (const Sheet::Row& row : SheetOf(story).rows) {
    Json json = {{"label", row.label}, {"startsGroup", row.starts_group}};
    std::string marks;
    for (const Sheet::Cell& cell : row.cells) {
      json["cells"].push_back(Signed(cell));
      marks += static_cast<char>('0' + Index(cell.mark));
    }
    json["marks"] = marks;
    player["rows"].push_back(std::move(json));
  }
  for (const Story::Step& step : story.steps) {
    player["sentences"].push_back(Sentence(story, step));
    player["faults"].push_back(step.faulted ? 1 : 0);
  }
  return player;
}

// For as many runs as there is room for.
absl::StatusOr<Json> Players(const Trace& trace,
                             std::span<const RunConfig> runs,
                             const ReplayOptions& options,
                             std::optional<Position> from) {
  Json players = Json::array();
  std::set<std::string> titles;
  size_t bytes = 0;
  for (const RunConfig& run : runs) {
    if (run.shares > 1 || !titles.insert(Title(run)).second) continue;
    PAGESIM_ASSIGN_OR_RETURN(
        const Story story,
        TellStory(trace, run,
                  {from.value_or(ShortlyBeforeFull(trace, run.frames)),
                   kPlayerSteps, 24, options.machine, options.warmup}));
    Json player = JsonOfPlayer(story);
    bytes += Dump(player).size() +
             5 * static_cast<size_t>(std::ranges::count(Dump(player), '<'));
    if (bytes > kMostPlayerBytes) break;
    players.push_back(std::move(player));
  }
  return players;
}

}  // namespace

absl::StatusOr<std::string> HtmlReport(const std::string& name,
                                       const Trace& trace,
                                       std::span<const RunConfig> runs,
                                       const ReplayOptions& options,
                                       size_t threads,
                                       std::optional<Position> from) {
  if (runs.size() > kMostRuns)
    return Error("a report holds at most ", kMostRuns,
                 " runs, and this grid has ", runs.size());
  const std::string title = Shortened(Printable(name), 100);
  PAGESIM_ASSIGN_OR_RETURN(const Sweep sweep,
                           RunSweep("", trace, runs, options, threads));
  std::vector<Record> results = RecordsOf(sweep);
  AddRatiosToOpt(results);
  Json data = {{"trace", title},
               {"results", Json::parse(FormatResults(
                               results, OutputForm::kJson))["results"]},
               {"map", AccessMap(trace)}};
  Charts charts(trace, runs, options, threads);
  PAGESIM_ASSIGN_OR_RETURN(data["bySize"], charts.BySize());
  PAGESIM_ASSIGN_OR_RETURN(data["byLookahead"], charts.ByLookahead());
  PAGESIM_ASSIGN_OR_RETURN(data["players"],
                           Players(trace, runs, options, from));
  // With no < in it, nothing in the data can close its element. One pass never
  // looks at what it has put in.
  return absl::StrReplaceAll(
      PageMarkup(),
      {{"@DATA@", absl::StrReplaceAll(Dump(data), {{"<", "\\u003c"}})},
       {"@STYLE@", PageStyle()},
       {"@LIBRARY@", ChartLibrary()},
       {"@CHARTS@", ChartsScript()},
       {"@PLAYER@", PlayerScript()}});
}

}  // namespace pagesim
