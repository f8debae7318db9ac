// The words of the format `events`. docs/traces.md describes it.

#ifndef PAGESIM_TRACE_EVENT_TEXT_VERBS_H_
#define PAGESIM_TRACE_EVENT_TEXT_VERBS_H_

#include <array>

#include "absl/strings/string_view.h"
#include "trace/event.h"

namespace pagesim::event_text {

// The first line of a file that pagesim writes.
inline constexpr absl::string_view kHeading = "# pagesim events";

struct AccessVerb {
  const char* word;
  bool is_write;
  bool takes_file;
  bool overwrites = false;
};

inline constexpr std::array<AccessVerb, 5> kAccessVerbs = {{
    {"read", false, false},
    {"write", true, false},
    {"read-file", false, true},
    {"write-file", true, true},
    {"overwrite-file", true, true, true},
}};

// After a verb comes its file, then its range, and then any words of its own.
struct EventVerb {
  const char* word;
  Event::Kind kind;
  bool takes_file;
  bool takes_range;  // After a file it may be left out, for the whole file.
};

inline constexpr std::array<EventVerb, 20> kEventVerbs = {{
    {"map", Event::Kind::kMap, false, true},
    {"protect", Event::Kind::kProtect, false, true},
    {"unmap", Event::Kind::kUnmap, false, true},
    {"discard", Event::Kind::kDiscard, false, true},
    {"free-lazily", Event::Kind::kFreeLazily, false, true},
    {"move", Event::Kind::kMove, false, true},
    {"lock", Event::Kind::kLock, false, true},
    {"unlock", Event::Kind::kUnlock, false, true},
    {"msync", Event::Kind::kSync, false, true},
    {"remove", Event::Kind::kPunch, false, true},
    {"fork", Event::Kind::kFork, false, false},
    {"exit", Event::Kind::kExit, false, false},
    {"end-warmup", Event::Kind::kEndWarmup, false, false},
    {"sync", Event::Kind::kSync, true, true},
    {"punch", Event::Kind::kPunch, true, true},
    {"uncache", Event::Kind::kUncache, true, true},
    {"will-read", Event::Kind::kWillRead, true, true},
    {"advise", Event::Kind::kAdvise, true, false},
    {"delete", Event::Kind::kDelete, true, false},
    {"tmpfs", Event::Kind::kTmpfs, true, false},
}};

// By Event::Advice.
inline constexpr std::array kAdvice = {"normal", "random", "sequential"};

// A process whose first line is anything else starts with all its memory
// mapped.
constexpr bool LaysOutMemory(Event::Kind kind) {
  return kind == Event::Kind::kMap || kind == Event::Kind::kUnmap;
}

}  // namespace pagesim::event_text

#endif  // PAGESIM_TRACE_EVENT_TEXT_VERBS_H_
