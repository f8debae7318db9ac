#include <array>
#include <utility>

#include "analysis/profile.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/trace_flags.h"
#include "report/profile_report.h"

namespace pagesim {

absl::Status InfoCommand(std::span<char*> arguments) {
  const Usage usage = {
      "info TRACE... [FLAGS]",
      "Describes each trace: its size, its reuse distances, how far a "
      "strong lookahead reaches in it, and how long its phases are.",
      {"pagesim info gcc.trace.gz --lookahead 8,14"},
  };
  TraceFlags traces{Terminal()};
  std::vector<uint64_t> lookaheads;
  std::vector<uint64_t> frames;
  bool as_json = false;
  const Flags own = {
      {"lookahead", "L,...",
       "the lookaheads whose windows are measured (default: those of "
       "1,8,64,512 that the trace has enough pages for)",
       AppendCounts(lookaheads, 0)},
      {"frames", "N,...",
       "sizes of memory at which to measure phases (default: 16, 256 and so "
       "on, up to the number of pages)",
       AppendCounts(frames, 1)},
      {"output", "FORM", "table or json (default: table)",
       SetParsed(as_json, OneOf<bool>(std::array{"table", "json"}))},
  };
  PAGESIM_ASSIGN_OR_RETURN(auto operands,
                           ParseFlags(usage, {own, traces.flags()}, arguments));
  PAGESIM_ASSIGN_OR_RETURN(const auto names, traces.Names(std::move(operands)));

  std::vector<Profile> profiles;
  for (const std::string& name : names) {
    PAGESIM_ASSIGN_OR_RETURN(const LoadedTrace loaded, traces.Load(name));
    ProgressLine line("measuring");
    absl::StatusOr<Profile> profile =
        ProfileOf(loaded.trace, lookaheads, frames, line.progress());
    if (!profile.ok()) return At(NameInMessages(name), profile.status());
    profile->trace = name;
    profile->format = loaded.format->name;
    profiles.push_back(*std::move(profile));
  }
  return Print(as_json ? ProfilesAsJson(profiles) : ProfilesAsText(profiles));
}

}  // namespace pagesim
