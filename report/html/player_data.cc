#include "report/html/player_data.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "absl/strings/str_format.h"
#include "base/text.h"
#include "report/steps/explanation_table.h"
#include "report/steps/rules.h"

namespace pagesim {
namespace {

using Json = nlohmann::ordered_json;

std::string ShortPageName(const std::string& name) {
  return Shortened(name, 24);
}

// A list that is too long to draw is cut, and keeps its `length`.
Json ListForPlayer(const Explanation& explanation,
                   std::span<const PageId> pages, size_t length) {
  constexpr size_t kMostDrawn = 16;
  Json names = Json::array();
  for (const PageId page : pages.first(std::min(pages.size(), kMostDrawn)))
    names.push_back(ShortPageName(explanation.names.at(page)));
  return {{"pages", std::move(names)}, {"length", length}};
}

void AddPolicyState(const Explanation& explanation, const PolicyState& state,
                    Json& json) {
  json["lists"] = json["columns"] = json["numbers"] = Json::array();
  for (const PolicyState::Line& line : state.lines) {
    json["lists"].push_back(
        ListForPlayer(explanation, line.pages, line.pages.size()));
    json["lists"].back()["name"] = line.name;
  }
  for (const PolicyState::Column& column : state.columns) {
    Json values = Json::array();
    for (const uint64_t value : column.values)
      values.push_back(NumberAsDrawn(value, column.binary_digits));
    json["columns"].push_back({{"name", Shortened(Printable(column.name), 12)},
                               {"values", std::move(values)}});
  }
  for (const auto& [name, value] : state.numbers)
    json["numbers"].push_back(
        {{"name", name}, {"value", absl::StrFormat("%.3g", value)}});
  if (state.hand != kNoFrame) json["hand"] = Index(state.hand);
}

Json StepForPlayer(const Explanation& explanation,
                   const Explanation::Step& step) {
  // By enumerator. A hit in a second TLB is a miss in the one that is drawn.
  static constexpr std::array kTlb = {"none", "hit", "miss", "miss"};
  const auto name = [&](PageId page) {
    return page == kNoPage ? Json()
                           : Json(ShortPageName(explanation.names.at(page)));
  };
  Json json = {
      {"time", step.time},
      {"page", name(step.reference.page())},
      {"write", step.reference.is_write()},
      {"fault", step.faulted},
      {"frame", Index(step.frame)},
      {"sentence", Sentence(explanation, step)},
      {"victims", Json::array()},
      {"memory", Json::array()},
      {"window", ListForPlayer(explanation, step.window, step.window_pages)},
      {"tlb",
       ListForPlayer(explanation, step.tlb_pages, step.tlb_pages.size())}};
  json["tlb"]["result"] = kTlb[Index(step.tlb)];
  if (explanation.lists_tlb)
    json["tlb"]["frames"] =
        std::vector(step.tlb_frames.begin(),
                    step.tlb_frames.begin() + std::ssize(json["tlb"]["pages"]));
  for (const Explanation::Victim& victim : step.victims)
    json["victims"].push_back({{"page", name(victim.page)},
                               {"frame", Index(victim.frame)},
                               {"reason", victim.reason}});
  // A letter for each frame: loaded, hit, in the window, or none of these.
  std::string marks;
  for (size_t place = 0; place < step.memory.size(); ++place) {
    const PageId page = step.memory[place];
    json["memory"].push_back(name(page));
    marks += std::ranges::count(step.loaded, page) > 0 ? 'l'
             : page == step.reference.page()           ? 'h'
             : step.in_window[place]                   ? 'w'
                                                       : '-';
  }
  json["marks"] = marks;
  AddPolicyState(explanation, step.state, json);
  return json;
}

// In order of address. There are none if they are too many to draw, or if the
// steps have only some of the frames, and so cannot say where each page is.
Json PagesForPlayer(const Trace& trace, uint64_t frames) {
  constexpr size_t kMostDrawn = 32;
  if (trace.pages().size() > kMostDrawn || frames > Explanation::kMostFrames)
    return Json::array();
  std::vector<std::tuple<FileId, ProcessId, VirtualPage, std::string>> pages;
  for (uint32_t page = 0; page < trace.pages().size(); ++page) {
    const PageAddress& address = trace.pages()[page];
    pages.emplace_back(address.file, address.process, address.page,
                       NameOfPage(trace, PageId{page}));
  }
  std::ranges::sort(pages);
  pages.erase(std::unique(pages.begin(), pages.end()), pages.end());
  Json names = Json::array();
  for (const auto& [file, process, page, name] : pages)
    names.push_back(ShortPageName(name));
  return names;
}

}  // namespace

nlohmann::ordered_json RunForPlayer(const Trace& trace,
                                    const RunConfig& config) {
  const RunConfig run = config.Effective();
  const bool explains_window = run.lookahead.size > 0 &&
                               run.lookahead.model == LookaheadModel::kStrong &&
                               run.predictor.is_oracle();
  return {
      {"title", Title(config)},
      {"policy", Shortened(Printable(config.policy.arguments.label()), 200)},
      {"rule",
       RuleOfPolicy(run) +
           (explains_window ? " " + RuleOfLookahead(run.lookahead.size) : "")},
      {"isRandom", config.policy.is_randomised()},
      {"hasWindow", run.lookahead.is_on()},
      {"pages", PagesForPlayer(trace, run.frames)}};
}

nlohmann::ordered_json StepsForPlayer(const Explanation& explanation) {
  Json json = {{"frames", explanation.frames}, {"steps", Json::array()}};
  for (const Explanation::Step& step : explanation.steps)
    json["steps"].push_back(StepForPlayer(explanation, step));
  return json;
}

}  // namespace pagesim
