#include "analysis/blame/suspects.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "analysis/blame/region_names.h"

namespace pagesim {
namespace {

// Nobody mends a fault in memcpy, malloc or std::vector. It is their caller's.
bool IsRuntime(const CodePlace& place) {
  const auto starts_with_any = [](absl::string_view text,
                                  std::initializer_list<const char*> starts) {
    return std::ranges::any_of(starts, [&](const char* start) {
      return absl::StartsWith(text, start);
    });
  };
  return starts_with_any(place.library.substr(place.library.rfind('/') + 1),
                         {"libc.so", "libm.so", "ld-linux", "ld-musl",
                          "libgcc_s.", "libstdc++.", "libc++."}) ||
         starts_with_any(place.source, {"/usr/include/", "/usr/lib/",
                                        "/usr/bin/../lib/", "/rustc/"}) ||
         starts_with_any(place.function, {"std::", "__gnu_cxx::"});
}

// A stack's innermost place that has a line and is not in the runtime. Failing
// that, the innermost that is not in the runtime, and then the innermost of
// all.
std::vector<uint32_t> PlacesOfStacks(const CallStacks& stacks) {
  std::vector<int> merits;
  merits.reserve(stacks.places.size());
  for (const CodePlace& place : stacks.places) {
    const bool has_line = place.line > 0;
    merits.push_back(IsRuntime(place) || place.function == "_start" ||
                             place.function == kCallsLeftOut
                         ? 0
                         : 1 + has_line);
  }
  std::vector<uint32_t> chosen = {0};
  for (const auto& [caller, place] : stacks.nodes) {
    const uint32_t outer = chosen[Index(caller)];
    chosen.push_back(
        caller == kNoStack || merits[place] >= merits[outer] ? place : outer);
  }
  return chosen;
}

std::vector<StackId> OwnersOfPages(const Trace& trace) {
  std::vector<StackId> owners;
  for (const Position first : trace.FirstUses())
    owners.push_back(trace.stacks()[first]);
  // After a fork, a copy still holds the same data structure.
  const EventLog& log = trace.events();
  for (const EventLog::Entry& entry : log.entries) {
    if (entry.event.kind != Event::Kind::kCopy) continue;
    const size_t source = Index(trace.references()[entry.at].page());
    if (!IsReadFromFile(log.backings[source]))
      owners[Index(trace.references()[entry.at + 1].page())] = owners[source];
  }
  return owners;
}

}  // namespace

Suspects Suspects::Of(const Trace& trace) {
  Suspects suspects;
  suspects.region_of = NameRegions(trace, suspects.regions);
  if (trace.stacks().empty()) return suspects;
  suspects.owner_of = OwnersOfPages(trace);
  suspects.place_of = PlacesOfStacks(trace.labels().stacks);
  return suspects;
}

}  // namespace pagesim
