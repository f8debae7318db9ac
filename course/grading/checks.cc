#include <algorithm>
#include <filesystem>

#include "analysis/grid.h"
#include "base/status.h"
#include "course/grading/rubric.h"
#include "trace/io/compress.h"
#include "trace/load.h"
#include "trace/trace_builder.h"
#include "trace/workloads/generator.h"

namespace pagesim {
namespace {

// Each is named by the way to make it again.
absl::StatusOr<std::vector<TestTrace>> BuiltInTraces(uint64_t frames) {
  std::vector<TestTrace> traces;
  for (const char* textbook :
       {"7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1", "1 2 3 4 1 2 5 1 2 3 4 5"}) {
    PAGESIM_ASSIGN_OR_RETURN(LoadedTrace loaded,
                             LoadTrace(FromString(textbook), {}));
    traces.push_back({absl::StrCat("--refs \"", textbook, "\""),
                      std::make_shared<Trace>(std::move(loaded.trace))});
  }
  for (const auto& [kind, pages] : {std::pair("uniform", frames + 1),
                                    {"uniform", 2 * frames + 1},
                                    {"zipf", 4 * frames + 2},
                                    {"loop", frames + 2}}) {
    const Recipe recipe{.workloads = {absl::StrCat(kind, ":pages=", pages)},
                        .references = 400 + 30 * frames,
                        .write_share = 0.3};
    PAGESIM_ASSIGN_OR_RETURN(Generator generator, Generator::Make(recipe));
    TraceBuilder builder;
    PAGESIM_RETURN_IF_ERROR(std::move(generator).Run(builder));
    PAGESIM_ASSIGN_OR_RETURN(Trace trace, std::move(builder).Finish({}));
    traces.push_back({absl::StrCat("<(pagesim generate ", recipe.workloads[0],
                                   " -n ", recipe.references, " --writes 0.3)"),
                      std::make_shared<Trace>(std::move(trace))});
  }
  return traces;
}

}  // namespace

TestTrace TestTrace::Of(std::string name, LoadedTrace loaded,
                        const std::string& path, bool is_typed) {
  std::error_code error;
  const bool is_plain = !is_typed && path != "-" &&
                        std::filesystem::is_regular_file(path, error) &&
                        WithoutArchiveSuffix(path) == path;
  return {std::move(name), std::make_shared<Trace>(std::move(loaded.trace)),
          is_typed ? nullptr : loaded.format,
          is_plain ? std::filesystem::absolute(path, error).string() : ""};
}

absl::StatusOr<std::vector<Check>> ChecksFor(
    const PolicyChoice& against, const std::vector<TestTrace>& traces,
    std::vector<uint64_t> frames, std::vector<uint64_t> lookaheads, Warn warn) {
  constexpr uint64_t kMostBuiltInFrames = 4096;
  if (against.is_randomised())
    return Error(against.info->name,
                 " is randomised, so its victims are not the only right ones");
  const bool picks_frames = frames.empty();
  if (picks_frames) frames = {3, 4, 2, 1, 8, 16};
  if (lookaheads.empty()) lookaheads = {0};
  std::vector<Check> checks;
  LeftOutRuns left_out;
  for (const uint64_t size : frames) {
    if (traces.empty() && size > kMostBuiltInFrames)
      return Error("the built-in traces are for at most ", kMostBuiltInFrames,
                   " frames; give a trace");
    PAGESIM_ASSIGN_OR_RETURN(const std::vector<TestTrace> inputs,
                             traces.empty() ? BuiltInTraces(size) : traces);
    for (const uint64_t lookahead : lookaheads) {
      const RunConfig run{against, size, {lookahead}};
      if (absl::Status status = run.Validate(); !status.ok()) {
        left_out.Add(std::move(status));
        continue;
      }
      for (const TestTrace& input : inputs) checks.push_back({input, run});
    }
  }
  PAGESIM_RETURN_IF_ERROR(
      left_out.Report(checks.size(), [&](const std::string& note) {
        if (!picks_frames) warn(note);
      }));
  if (std::ranges::none_of(checks, [](const Check& check) {
        return check.input.trace->pages().size() > check.expected.frames;
      }))
    return Error("every page fits in memory, so there is no victim to compare");
  return checks;
}

}  // namespace pagesim
