#include "report/steps/explanation_events.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "base/quantity.h"
#include "base/text.h"

namespace pagesim {
namespace {

std::string RangeOf(const Explanation::EventOutcome& outcome) {
  if (outcome.event.first == 0 && outcome.event.last == UINT64_MAX)
    return "every page";
  return outcome.first == outcome.last
             ? "page " + outcome.first
             : absl::StrCat("pages ", outcome.first, " to ", outcome.last);
}

std::string ActionOf(const Explanation::EventOutcome& outcome) {
  const Event& event = outcome.event;
  // By enumerator.
  static constexpr std::array kBackings = {"anonymous", "from a file",
                                           "from a file, copied on write"};
  const std::string range = RangeOf(outcome);
  const char* rights = event.is_writable ? "writable" : "read-only";
  switch (event.kind) {
    case Event::Kind::kMap:
      return absl::StrCat("maps ", range, ": ", rights, ", ",
                          kBackings[Index(event.backing)]);
    case Event::Kind::kProtect:
      return absl::StrCat("makes ", range, " ", rights);
    case Event::Kind::kUnmap:
      return "unmaps " + range;
    case Event::Kind::kDiscard:
      return "discards " + range;
    case Event::Kind::kMove:
      return absl::StrCat("moves ", range, " to start at ", outcome.to);
    case Event::Kind::kExit:
      return "exits";
    case Event::Kind::kStrayAccess:
      return absl::StrCat(
          event.is_writable ? "writes " : "reads ", range,
          ", which is in no region: a violation, and nothing is loaded");
    case Event::Kind::kRefusedWrite:
      break;
  }
  return absl::StrCat(
      "writes ", range,
      ", which is read-only: a violation, and the page stays clean");
}

}  // namespace

const char* NameOfKind(Event::Kind kind) {
  // By enumerator.
  static constexpr std::array kNames = {"map",          "protect",      "unmap",
                                        "discard",      "move",         "exit",
                                        "stray-access", "refused-write"};
  return kNames[Index(kind)];
}

std::string Describe(const Explanation::EventOutcome& outcome) {
  std::string text =
      absl::StrCat(outcome.process.empty() ? "the program" : outcome.process,
                   " ", ActionOf(outcome));
  if (outcome.pages > 0 && outcome.event.kind != Event::Kind::kMove)
    absl::StrAppend(&text, ", which frees ", Counted(outcome.pages, "page"),
                    " and ", Counted(outcome.frames, "frame"));
  if (outcome.file_writes > 0)
    absl::StrAppend(&text, ", and writes ",
                    Counted(outcome.file_writes, "dirty page"), " back");
  return text;
}

}  // namespace pagesim
