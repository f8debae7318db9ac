#include "report/steps/story_events.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "base/quantity.h"
#include "base/text.h"

namespace pagesim {
namespace {

std::string RangeOf(const Story::Happening& happening) {
  if (happening.event.first == 0 && happening.event.last == UINT64_MAX)
    return "every page";
  return happening.first == happening.last
             ? "page " + happening.first
             : absl::StrCat("pages ", happening.first, " to ", happening.last);
}

std::string ActionOf(const Story::Happening& happening) {
  const Event& event = happening.event;
  // By enumerator.
  static constexpr std::array kBackings = {"anonymous", "from a file",
                                           "from a file, copied on write"};
  const std::string range = RangeOf(happening);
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
      return absl::StrCat("moves ", range, " to start at ", happening.to);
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

std::string Describe(const Story::Happening& happening) {
  std::string text = absl::StrCat(
      happening.process.empty() ? "the program" : happening.process, " ",
      ActionOf(happening));
  if (happening.pages > 0 && happening.event.kind != Event::Kind::kMove)
    absl::StrAppend(&text, ", which frees ", Counted(happening.pages, "page"),
                    " and ", Counted(happening.frames, "frame"));
  if (happening.file_writes > 0)
    absl::StrAppend(&text, ", and writes ",
                    Counted(happening.file_writes, "dirty page"), " back");
  return text;
}

}  // namespace pagesim
