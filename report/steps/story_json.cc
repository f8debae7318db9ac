#include "report/steps/story_json.h"

#include <array>

#include "report/results.h"
#include "report/steps/story_events.h"

namespace pagesim {
namespace {

using Json = nlohmann::ordered_json;

Json NamesOf(const Story& story, std::span<const PageId> pages) {
  Json names = Json::array();
  for (const PageId page : pages)
    names.push_back(page == kNoPage ? Json() : Json(story.names.at(page)));
  return names;
}

Json JsonOf(const Story& story, const PolicyState& state) {
  Json json = Json::object();
  for (const PolicyState::Line& line : state.lines)
    json[line.name] = NamesOf(story, line.pages);
  if (state.hand != kNoFrame) json["hand"] = Index(state.hand);
  for (const auto& [name, value] : state.numbers) json[name] = value;
  for (const PolicyState::Column& column : state.columns)
    json[column.name] = column.values;
  return json;
}

// Addresses are text, as JSON's numbers may lose digits above 2^53.
Json JsonOf(const Translation& translation, uint64_t page_size) {
  // By enumerator.
  static constexpr std::array kTlb = {"none", "hit", "second-level hit",
                                      "miss"};
  static constexpr std::array kEntries = {"cached", "present", "absent",
                                          "created"};
  Json json = {{"tlb", kTlb[Index(translation.tlb)]}, {"walk", Json::array()}};
  for (const Translation::Level& level : translation.walk)
    json["walk"].push_back(
        {{"index", level.index}, {"entry", kEntries[Index(level.entry)]}});
  if (const auto& offset = translation.offset) {
    json["address"] = absl::StrCat(
        "0x", absl::Hex(Number(translation.page) * page_size + *offset));
    json["offset"] = *offset;
    json["physical"] = absl::StrCat(
        "0x", absl::Hex(Index(translation.frame) * page_size + *offset));
  }
  return json;
}

Json JsonOf(std::span<const Story::Happening> happenings) {
  Json all = Json::array();
  for (const Story::Happening& happening : happenings) {
    all.push_back({{"kind", NameOfKind(happening.event.kind)},
                   {"process", happening.process},
                   {"first", happening.first},
                   {"last", happening.last},
                   {"pages", happening.pages},
                   {"freed_frames", happening.frames},
                   {"file_writes", happening.file_writes},
                   {"text", Describe(happening)}});
  }
  return all;
}

Json JsonOf(const Story& story, const Story::Step& step) {
  Json json = {{"time", step.time},
               {"page", story.names.at(step.reference.page())},
               {"write", step.reference.is_write()},
               {"fault", step.faulted},
               {"frame", Index(step.frame)},
               {"loaded", NamesOf(story, step.loaded)},
               {"victims", Json::array()},
               {"memory", NamesOf(story, step.memory)},
               {"window", NamesOf(story, step.window)},
               {"window_pages", step.window_pages},
               {"state", JsonOf(story, step.state)}};
  for (const Story::Victim& victim : step.victims) {
    json["victims"].push_back({{"page", story.names.at(victim.page)},
                               {"frame", Index(victim.frame)},
                               {"dirty", victim.was_dirty},
                               {"reason", victim.reason}});
  }
  if (!step.events.empty()) {
    json["events"] = JsonOf(step.events);
    json["freed"] = NamesOf(story, step.freed);
  }
  if (step.translation)
    json["translation"] = JsonOf(*step.translation, story.page_size);
  return json;
}

}  // namespace

nlohmann::ordered_json JsonOf(const Story& story) {
  const RunConfig& config = story.config;
  Json json = {
      {"policy", config.policy.arguments.label()},
      {"frames", config.frames},
      {"lookahead", config.lookahead.size},
      {"lookahead_model", kLookaheadModelNames[Index(config.lookahead.model)]},
      {"predictor", config.predictor.label()},
      {"prefetch", config.prefetch ? "on" : "off"},
      {"seed", config.seed},
      {"references", story.steps.size()},
      {"faults", story.faults()},
      {"hits", story.hits()},
      {"hit_ratio", static_cast<double>(story.hits()) /
                        static_cast<double>(story.steps.size())},
      {"shown_frames", story.frames},
      {"steps", Json::array()}};
  if (const std::string ignored = IgnoredIn(config); !ignored.empty())
    json["ignored"] = ignored;
  if (config.takes_predictions()) json["next_use"] = config.next_use.label();
  if (story.filter > 0)
    json.update({{"filter", story.filter}, {"is_estimate", true}});
  if (!story.last_events.empty())
    json["last_events"] = JsonOf(story.last_events);
  for (const Story::Step& step : story.steps)
    json["steps"].push_back(JsonOf(story, step));
  return json;
}

std::string StoriesJson(std::span<const std::string> traces,
                        std::span<const Story> stories) {
  Json results = Json::array();
  for (size_t index = 0; index < stories.size(); ++index) {
    results.push_back({{"trace", traces[index]}});
    results.back().update(JsonOf(stories[index]));
  }
  return ResultsJson(std::move(results));
}

std::string ResultsJson(nlohmann::ordered_json results) {
  return Dump({{"schema", 1}, {"results", std::move(results)}}) + '\n';
}

std::string Dump(const nlohmann::ordered_json& json, int indent) {
  return json.dump(indent, ' ', /*ensure_ascii=*/true,
                   Json::error_handler_t::replace);
}

}  // namespace pagesim
