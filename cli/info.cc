#include <algorithm>
#include <array>
#include <utility>

#include "analysis/profile.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/trace_flags.h"
#include "report/profile_report.h"

namespace pagesim {
namespace {

std::string InBrief(Reference reference, const Trace& trace) {
  const TraceLabels& labels = trace.labels();
  const PageAddress& address = trace.pages()[Index(reference.page())];
  return absl::StrCat(labels.process_names.empty()
                          ? ""
                          : labels.process_names[Index(address.process)] + ":",
                      labels.from_addresses
                          ? absl::StrCat("0x", absl::Hex(Number(address.page)))
                          : trace.NameOf(reference.page()),
                      reference.is_write() ? "w" : "");
}

// With events, a line's accesses are not simply its references.
std::vector<FirstReferences> WithPages(std::vector<FirstReferences> lines,
                                       const Trace& trace) {
  if (lines.empty() || !trace.events().empty())
    lines = {{.end = trace.references().size()}};
  Position at = 0;
  for (FirstReferences& line : lines) {
    const Position end = std::min(line.end, trace.references().size());
    for (const Position stop = std::min(end, at + FirstReferences::kMost);
         at < stop; ++at) {
      line.pages += InBrief(trace.references()[at], trace) + " ";
    }
    if (std::exchange(at, end) < end) line.pages += "...";
  }
  return lines;
}

}  // namespace

absl::Status InfoCommand(std::span<char*> arguments) {
  const Usage usage = {
      "info TRACE... [FLAGS]",
      "Describes each trace: how it was read, its size, its reuse distances, "
      "how far a "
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
    std::vector<FirstReferences> lines;
    traces.options().on_line = [&](uint64_t number, absl::string_view text,
                                   Position references) {
      if (references > (lines.empty() ? 0 : lines.back().end))
        lines.push_back({number, std::string(text), references});
      return lines.size() < 4;
    };
    PAGESIM_ASSIGN_OR_RETURN(const LoadedTrace loaded, traces.Load(name));
    ProgressLine line("measuring");
    absl::StatusOr<Profile> profile =
        ProfileOf(loaded.trace, lookaheads, frames, line.progress());
    if (!profile.ok()) return At(NameInMessages(name), profile.status());
    profile->trace = name;
    profile->first = WithPages(std::move(lines), loaded.trace);
    profile->format = loaded.format->name;
    profiles.push_back(*std::move(profile));
  }
  return Print(as_json ? ProfilesAsJson(profiles) : ProfilesAsText(profiles));
}

}  // namespace pagesim
