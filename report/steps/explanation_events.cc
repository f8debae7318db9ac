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

std::string KindOfRegion(const Explanation::EventOutcome& outcome) {
  const Event& event = outcome.event;
  if (event.backing == Backing::kAnonymous)
    return event.reads_zeros ? "anonymous, and all zeros until it is written"
                             : "anonymous";
  return absl::StrCat(
      "from ",
      event.file == kNoFile
          ? "a file"
          : absl::StrCat("page ", outcome.to, " of ", outcome.file),
      event.backing == Backing::kPrivateFile ? ", copied on write" : "");
}

// For the kinds that act on a file.
std::string PagesOfFile(const Explanation::EventOutcome& outcome) {
  if (outcome.event.file == kNoFile)
    return "the file that is mapped at " + RangeOf(outcome);
  return absl::StrCat(RangeOf(outcome), " of ", outcome.file);
}

std::string ActionOf(const Explanation::EventOutcome& outcome) {
  using enum Event::Kind;
  const Event& event = outcome.event;
  const std::string range = RangeOf(outcome);
  const char* rights = event.is_writable ? "writable" : "read-only";
  switch (event.kind) {
    case kMap:
    case kGrow:
      return absl::StrCat("maps ", range, ": ", rights, ", ",
                          KindOfRegion(outcome));
    case kProtect:
      return absl::StrCat("makes ", range, " ", rights);
    case kUnmap:
      return "unmaps " + range;
    case kDiscard:
      return "discards " + range;
    case kMove:
      return absl::StrCat("moves ", range, " to start at ", outcome.to);
    case kExit:
      return "exits";
    case kFork:
      return absl::StrCat(
          "forks ", outcome.to,
          ", which shares each page until one of them writes it");
    case kFreeLazily:
      return absl::StrCat("lets ", range, " be dropped, unless written again");
    case kLock:
      return absl::StrCat("locks ", range, " in memory");
    case kUnlock:
      return "unlocks " + range;
    case kSync:
      return "syncs " + PagesOfFile(outcome);
    case kPunch:
      return "throws away " + PagesOfFile(outcome);
    case kUncache:
      return absl::StrCat("drops ", PagesOfFile(outcome), " from the cache");
    case kDelete:
      return absl::StrCat("lets ", outcome.file, " end with its last mapping");
    case kTmpfs:
      return absl::StrCat("makes ", outcome.file,
                          ", a file that lives in memory");
    case kWillRead:
      return absl::StrCat("reads ", PagesOfFile(outcome), " in one call");
    case kAdvise:
      return "says how it will read " + outcome.file;
    case kEndWarmup:
      return "ends its warm-up";
    case kZeroRead:
      return absl::StrCat(
          "reads ", range,
          ", which is still the page of zeros: nothing is loaded");
    case kCopy:
      return absl::StrCat("writes its ", range,
                          ", which is shared: this reference reads the page, "
                          "and the next writes the copy");
    case kStrayAccess:
      return absl::StrCat(
          event.is_writable ? "writes " : "reads ", range,
          ", which is in no region: a violation, and nothing is loaded");
    case kRefusedWrite:
      break;
  }
  return absl::StrCat(
      "writes ", range,
      ", which is read-only: a violation, and the page stays clean");
}

}  // namespace

const char* NameOfKind(Event::Kind kind) {
  // By enumerator.
  static constexpr std::array kNames = {
      "map",       "protect",      "unmap",         "discard",   "move",
      "exit",      "stray-access", "refused-write", "fork",      "free-lazily",
      "lock",      "unlock",       "sync",          "punch",     "uncache",
      "delete",    "tmpfs",        "end-warmup",    "zero-read", "copy",
      "will-read", "advise",       "grow"};
  static_assert(kNames.size() == Index(Event::Kind::kGrow) + 1);
  return kNames[Index(kind)];
}

std::string Describe(const Explanation::EventOutcome& outcome) {
  std::string text =
      absl::StrCat(outcome.process.empty() ? "the program" : outcome.process,
                   " ", ActionOf(outcome));
  if (outcome.pages > 0 && outcome.event.frees_its_pages())
    absl::StrAppend(&text, ", which frees ", Counted(outcome.pages, "page"),
                    " and ", Counted(outcome.frames, "frame"));
  if (outcome.file_writes > 0)
    absl::StrAppend(&text, ", and writes ",
                    Counted(outcome.file_writes, "dirty page"), " back");
  return text;
}

}  // namespace pagesim
