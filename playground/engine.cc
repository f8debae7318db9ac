// What the page asks of the engine. Each request and each answer is JSON. An
// answer has either "error", or what was asked for.

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "nlohmann/json.hpp"
#include "report/html/player_data.h"
#include "report/json_text.h"
#include "report/steps/observed_run.h"
#include "trace/io/encoding.h"
#include "trace/load.h"

namespace pagesim {
namespace {

using Json = nlohmann::ordered_json;

// These keep each answer quick, and each drawing legible.
constexpr uint64_t kMostReferences = 100'000;
constexpr uint64_t kMostFrames = 32;
constexpr uint64_t kMostTlbEntries = 16;
constexpr uint64_t kMostLookahead = 1000;

std::optional<Trace> loaded_trace;

// The page sends each setting as the text that was typed.
absl::StatusOr<uint64_t> CountOf(const Json& request, const char* key,
                                 uint64_t least, uint64_t most) {
  return At(key, ParseCount(request.value(key, ""), least, most));
}

absl::StatusOr<RunConfig> RunOf(const Json& request) {
  if (!loaded_trace) return Error("there are no references");
  RunConfig run;
  PAGESIM_ASSIGN_OR_RETURN(run.policy,
                           PolicyChoice::Parse(request.value("policy", "")));
  PAGESIM_ASSIGN_OR_RETURN(run.frames,
                           CountOf(request, "frames", 1, kMostFrames));
  PAGESIM_ASSIGN_OR_RETURN(run.lookahead.size,
                           CountOf(request, "lookahead", 0, kMostLookahead));
  PAGESIM_ASSIGN_OR_RETURN(run.seed, CountOf(request, "seed", 0, UINT64_MAX));
  run.prefetch =
      request.value("prefetch", "") == "on" && run.lookahead.size > 0;
  PAGESIM_RETURN_IF_ERROR(run.Validate());
  return run;
}

absl::StatusOr<MachineConfig> MachineOf(const Json& request) {
  PAGESIM_ASSIGN_OR_RETURN(const uint64_t entries,
                           CountOf(request, "tlb", 1, kMostTlbEntries));
  MachineConfig machine;
  machine.tlb.entries = machine.tlb.ways = static_cast<uint32_t>(entries);
  return machine;
}

Json Choices() {
  Json choices;
  for (const PolicyInfo* policy : AllPolicies())
    choices["policies"].push_back(
        {{"name", policy->name}, {"summary", DescriptionOf(*policy).summary}});
  for (const Format* format : AllFormats()) {
    if (format->is_text) choices["formats"].push_back(format->name);
  }
  return choices;
}

// The references are typed text in "refs", or a file's bytes in "base64".
absl::StatusOr<std::string> BytesOf(const Json& request) {
  if (!request.contains("base64")) return request.value("refs", "");
  std::string bytes;
  absl::Base64Unescape(request.value("base64", ""), &bytes);
  PAGESIM_ASSIGN_OR_RETURN(Input input, AsUtf8(Input(FromString(bytes))));
  PAGESIM_RETURN_IF_ERROR(input.Want(bytes.size()));
  if (!LooksLikeText(input.buffered()))
    return Error(
        "this file is not text. Unpack it, or turn it into text with: pagesim "
        "convert FILE");
  return bytes;
}

absl::StatusOr<Json> Load(const Json& request) {
  loaded_trace.reset();
  PAGESIM_ASSIGN_OR_RETURN(const std::string bytes, BytesOf(request));
  std::vector<std::string> notes;
  ReadOptions options;
  options.format = request.value("format", "");
  options.typed =
      request.contains("refs") && bytes.find('\n') == std::string::npos;
  // One reference more tells whether the trace goes on.
  options.limit = kMostReferences + 1;
  options.note = [&](const std::string& note) { notes.push_back(note); };
  PAGESIM_ASSIGN_OR_RETURN(LoadedTrace loaded,
                           LoadTrace(FromString(bytes), options));
  const bool is_cut = loaded.trace.references().size() > kMostReferences;
  if (is_cut) {
    notes.clear();
    options.limit = kMostReferences;
    PAGESIM_ASSIGN_OR_RETURN(loaded, LoadTrace(FromString(bytes), options));
  }
  const Trace& trace = loaded_trace.emplace(std::move(loaded.trace));
  return Json{{"references", trace.references().size()},
              {"pages", trace.pages().size()},
              {"isCut", is_cut},
              {"notes", notes}};
}

// The counts of a whole run, and the times of its faults.
absl::StatusOr<Json> Run(const Json& request) {
  PAGESIM_ASSIGN_OR_RETURN(const RunConfig config, RunOf(request));
  PAGESIM_ASSIGN_OR_RETURN(const MachineConfig machine, MachineOf(request));
  PAGESIM_ASSIGN_OR_RETURN(
      const auto run,
      ObservedRun::Make(*loaded_trace, config, {.machine = machine}));
  std::vector<uint64_t> fault_times;
  while (run->served() < loaded_trace->references().size()) {
    run->Step();
    if (run->simulation().kernel().counts().faults > fault_times.size())
      fault_times.push_back(run->served());
  }
  PAGESIM_ASSIGN_OR_RETURN(const RunCounts counts, run->simulation().Finish());
  Json json = RunForPlayer(*loaded_trace, config);
  json.update({{"faultTimes", fault_times},
               {"prefetches", counts.paging.prefetches},
               {"writebacks", counts.paging.writebacks}});
  return json;
}

// A stretch of a run. Only what is about to be drawn is told in full.
absl::StatusOr<Json> Steps(const Json& request) {
  PAGESIM_ASSIGN_OR_RETURN(const RunConfig config, RunOf(request));
  ExplanationOptions options;
  PAGESIM_ASSIGN_OR_RETURN(options.machine, MachineOf(request));
  PAGESIM_ASSIGN_OR_RETURN(
      options.from,
      CountOf(request, "from", 0, loaded_trace->references().size() - 1));
  PAGESIM_ASSIGN_OR_RETURN(options.steps,
                           CountOf(request, "steps", 1, kMostReferences));
  PAGESIM_ASSIGN_OR_RETURN(const Explanation explanation,
                           Explain(*loaded_trace, config, options));
  return StepsForPlayer(explanation);
}

absl::StatusOr<Json> Answer(const Json& request) {
  if (!request.is_object())
    return Error("the text has a character that is not Unicode");
  const std::string question = request.value("ask", "");
  if (question == "load") return Load(request);
  if (question == "run") return Run(request);
  if (question == "steps") return Steps(request);
  return Choices();
}

}  // namespace
}  // namespace pagesim

// The answer lasts until the next call.
extern "C" const char* AskEngine(const char* request) {
  using pagesim::Json;
  static std::string answer;
  const absl::StatusOr<Json> result = pagesim::Answer(
      Json::parse(request, nullptr, /*allow_exceptions=*/false));
  answer = pagesim::JsonText(
      result.ok() ? *result
                  : Json{{"error", std::string(result.status().message())}});
  return answer.c_str();
}
