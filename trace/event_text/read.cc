#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/event_text/event_text.h"
#include "trace/event_text/verbs.h"
#include "trace/limits.h"
#include "trace/text/lines.h"
#include "trace/text/tokens.h"

namespace pagesim::event_text {
namespace {

// "Reads" is as good as "read".
template <typename Verbs>
auto FindVerb(const Verbs& verbs, absl::string_view typed) {
  const std::string word = absl::AsciiStrToLower(typed);
  const auto found = std::ranges::find_if(verbs, [&](const auto& verb) {
    return word == verb.word || absl::StripSuffix(word, "s") == verb.word;
  });
  return found == verbs.end() ? nullptr : &*found;
}

absl::Status UnknownVerb(absl::string_view typed) {
  std::vector<std::string> words;
  words.reserve(kAccessVerbs.size() + kEventVerbs.size());
  for (const AccessVerb& verb : kAccessVerbs) words.emplace_back(verb.word);
  for (const EventVerb& verb : kEventVerbs) words.emplace_back(verb.word);
  return UnknownName("action", typed, words);
}

// What is left of a line.
class Words {
 public:
  explicit Words(absl::string_view line) : rest_(line) {}

  absl::string_view rest() const { return rest_; }
  bool empty() const { return FirstTokens<1>(rest_)[0].empty(); }
  bool is_last() const { return FirstTokens<2>(rest_)[1].empty(); }
  bool StartsWith(absl::string_view word) const {
    return absl::EqualsIgnoreCase(FirstTokens<1>(rest_)[0], word);
  }
  bool TakeIf(absl::string_view word) {
    return StartsWith(word) && !NextToken(rest_).empty();
  }

  absl::StatusOr<absl::string_view> Take(absl::string_view what) {
    if (empty()) return Error("the line ends where it needs ", what);
    return NextToken(rest_);
  }
  absl::StatusOr<uint64_t> TakeNumber(absl::string_view what) {
    PAGESIM_ASSIGN_OR_RETURN(const absl::string_view word, Take(what));
    return ParseNumber(word);
  }

  // "3", "0-3" or "all".
  absl::StatusOr<std::pair<uint64_t, uint64_t>> TakeRange() {
    if (TakeIf("all")) return std::pair(uint64_t{0}, UINT64_MAX);
    PAGESIM_ASSIGN_OR_RETURN(const absl::string_view word,
                             Take("a page, or a range such as 0-3"));
    // A word processor turns the hyphen into a dash.
    const std::vector<std::string> ends =
        absl::StrSplit(absl::StrReplaceAll(word, {{"\u2013", "-"}}), '-');
    if (ends.size() > 2 || ends.front().empty() || ends.back().empty())
      return Error(
          "expected a page, or a range such as 0-3 with no spaces, not ",
          Quoted(word));
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t first, ParseNumber(ends.front()));
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t last, ParseNumber(ends.back()));
    if (last < first)
      return Error("the range ", Quoted(word), " ends before it starts");
    return std::pair(first, last);
  }

  absl::Status CheckEnded() const {
    if (empty()) return absl::OkStatus();
    return Error(Quoted(FirstTokens<1>(rest_)[0]),
                 " has no meaning here; a line has one action, and a comment "
                 "starts with #");
  }

 private:
  absl::string_view rest_;
};

class StatementParser {
 public:
  bool has_begun() const { return !is_running_.empty(); }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    Words words(line);
    if (words.TakeIf("@note")) {
      out.Warn(Unescaped(absl::StripAsciiWhitespace(words.rest())));
      return absl::OkStatus();
    }
    if (absl::StartsWith(line, "@")) return ParseSetting(words, out);
    PAGESIM_ASSIGN_OR_RETURN(const absl::string_view name,
                             words.Take("a process"));
    if (FindVerb(kAccessVerbs, name) != nullptr &&
        StartsLikeNumber(FirstTokens<2>(line)[1]))
      return Error("the line must start with the name of a process, as in 'A ",
                   Printable(line), "'");
    PAGESIM_ASSIGN_OR_RETURN(
        const absl::string_view word,
        words.Take("an action after the process, as in 'A read 3'"));
    if (const AccessVerb* verb = FindVerb(kAccessVerbs, word))
      return ParseAccesses(*verb, Start(name, false, out), words, out);
    const EventVerb* verb = FindVerb(kEventVerbs, word);
    if (verb == nullptr) return UnknownVerb(word);
    return ParseEvent(*verb, Start(name, LaysOutMemory(verb->kind), out), words,
                      out);
  }

 private:
  absl::Status ParseSetting(Words& words, Emitter& out) {
    if (words.TakeIf("@filter")) {
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t pages,
                               words.TakeNumber("a number of pages"));
      out.WasFiltered(pages);
    } else if (words.TakeIf("@size")) {
      PAGESIM_ASSIGN_OR_RETURN(const FileId file, TakeFile(words, out));
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t size, words.TakeNumber("a size"));
      out.NoteSize(file, size == 0 ? 0 : ((size - 1) >> page_shift_) + 1);
    } else if (words.TakeIf("@failed")) {
      out.HasFailed();
    } else if (words.TakeIf("@addresses")) {
      if (has_begun() && !has_addresses_)
        return Error("@addresses must come before the first process's line");
      out.UsesAddresses();
      has_addresses_ = true;
      page_shift_ = out.page_shift();
    } else {
      return Error(
          "a line that starts with @ is @addresses, @filter, @failed, @size or "
          "@note");
    }
    return words.CheckEnded();
  }

  Event EventOf(Event::Kind kind, ProcessId process) const {
    return {.kind = kind,
            .process = process,
            .page_shift = page_shift_,
            .shares_pages = true};
  }

  ProcessId Start(absl::string_view name, bool lays_out_memory, Emitter& out) {
    const ProcessId process = out.Process(Unescaped(name));
    if (!is_running_.try_emplace(process, true).second || lays_out_memory)
      return process;
    // Its name may be a slip for that of a child.
    if (has_forked_)
      out.options().note(absl::StrCat("process ", Quoted(name),
                                      " was not forked, so it starts with "
                                      "memory of its own"));
    out.AddEvent(EventOf(Event::Kind::kMap, process));
    return process;
  }

  static absl::StatusOr<FileId> TakeFile(Words& words, Emitter& out) {
    PAGESIM_ASSIGN_OR_RETURN(const absl::string_view name,
                             words.Take("the name of a file"));
    return out.File(Unescaped(name));
  }

  absl::Status ParseAccesses(const AccessVerb& verb, ProcessId process,
                             Words& words, Emitter& out) const {
    FileId file = kNoFile;
    if (verb.takes_file) {
      PAGESIM_ASSIGN_OR_RETURN(file, TakeFile(words, out));
    }
    do {
      PAGESIM_ASSIGN_OR_RETURN(const auto range, words.TakeRange());
      const uint64_t first = range.first >> page_shift_;
      const uint64_t more = (range.second >> page_shift_) - first;
      if (more >= kMostRepeats)
        return Error("a range of accesses has at most ",
                     Counted(kMostRepeats, "page"));
      for (uint64_t step = 0; step <= more && !out.done(); ++step) {
        PAGESIM_RETURN_IF_ERROR(
            verb.takes_file
                ? out.AddCall({VirtualPage{first + step}, process, file},
                              verb.is_write, verb.overwrites)
                : out.AddPage(first + step, verb.is_write, process));
      }
    } while (!words.empty());
    return absl::OkStatus();
  }

  absl::Status ParseEvent(const EventVerb& verb, ProcessId process,
                          Words& words, Emitter& out) {
    Event event = EventOf(verb.kind, process);
    if (verb.takes_file) {
      PAGESIM_ASSIGN_OR_RETURN(event.file, TakeFile(words, out));
    }
    if (verb.takes_range && !(verb.takes_file && words.empty())) {
      PAGESIM_ASSIGN_OR_RETURN(std::tie(event.first, event.last),
                               words.TakeRange());
    }
    if (event.kind == Event::Kind::kMap) return ParseMap(event, words, out);
    PAGESIM_RETURN_IF_ERROR(ParseOwnWords(event, words, out));
    PAGESIM_RETURN_IF_ERROR(words.CheckEnded());
    if (event.kind == Event::Kind::kExit) is_running_[process] = false;
    out.AddEvent(event);
    return absl::OkStatus();
  }

  absl::Status ParseOwnWords(Event& event, Words& words, Emitter& out) {
    if (event.kind == Event::Kind::kProtect) {
      event.is_writable = !words.TakeIf("read-only");
      if (event.is_writable && !words.TakeIf("writable"))
        return Error("protect needs read-only or writable after its range");
      event.is_executable = words.TakeIf("code");
    } else if (event.kind == Event::Kind::kAdvise) {
      while (event.to < kAdvice.size() && !words.TakeIf(kAdvice[event.to]))
        ++event.to;
      if (event.to == kAdvice.size())
        return Error(
            "advise needs normal, random or sequential after its file");
    } else if (event.kind == Event::Kind::kMove) {
      words.TakeIf("to");
      PAGESIM_ASSIGN_OR_RETURN(event.to,
                               words.TakeNumber("the range's new start"));
      if (event.last - event.first > UINT64_MAX - event.to)
        return Error("the range would move past the end of the address space");
      if (event.to <= event.last &&
          event.first <= event.to + (event.last - event.first))
        return Error(
            "the range would move onto itself, which mremap refuses too; move "
            "it somewhere else first");
    } else if (event.kind == Event::Kind::kFork) {
      PAGESIM_ASSIGN_OR_RETURN(const absl::string_view name,
                               words.Take("the name of the child"));
      const ProcessId child = out.Process(Unescaped(name));
      if (std::exchange(is_running_[child], true) || child == event.process)
        return Error("process ", Quoted(name),
                     " is running already; give the child another name");
      event.to = Index(child);
      has_forked_ = true;
    }
    return absl::OkStatus();
  }

  static absl::Status ParseMap(Event event, Words& words, Emitter& out) {
    bool is_shared = false;
    while (!words.empty()) {
      is_shared |= words.StartsWith("shared");
      if (words.TakeIf("read-only")) {
        event.is_writable = false;
      } else if (words.TakeIf("code")) {
        event.is_executable = true;
      } else if (words.TakeIf("stack")) {
        event.is_stack = true;
      } else if (words.TakeIf("heap")) {
        event.is_heap = true;
      } else if (words.TakeIf("no-huge-pages")) {
        event.shuns_huge_pages = true;
      } else if (words.TakeIf("zero-page")) {
        event.reads_zeros = true;
      } else if (words.TakeIf("own-file")) {
        event.backing = Backing::kFile;
      } else if (words.TakeIf("own-private-file")) {
        event.backing = Backing::kPrivateFile;
      } else if (words.TakeIf("shared") || words.TakeIf("private")) {
        PAGESIM_RETURN_IF_ERROR(ParseSource(is_shared, event, words, out));
      } else if (!words.TakeIf("writable")) {
        return Error("map does not know ", Quoted(*words.Take("")),
                     "; after its range come read-only, code, stack, heap, "
                     "no-huge-pages, zero-page, shared, "
                     "shared FILE or private FILE");
      }
    }
    if (event.reads_zeros && event.backing != Backing::kAnonymous)
      return Error("zero-page is only for private memory that has no file");
    if (is_shared && event.file == kNoFile) return out.MapSharedMemory(event);
    out.AddEvent(event);
    return absl::OkStatus();
  }

  static absl::Status ParseSource(bool is_shared, Event& event, Words& words,
                                  Emitter& out) {
    const bool has_file =
        !words.empty() && !(words.is_last() && (words.StartsWith("read-only") ||
                                                words.StartsWith("writable")));
    if (is_shared) event.backing = Backing::kFile;
    if (!has_file) return absl::OkStatus();
    if (!is_shared) event.backing = Backing::kPrivateFile;
    PAGESIM_ASSIGN_OR_RETURN(event.file, TakeFile(words, out));
    if (!StartsLikeNumber(FirstTokens<1>(words.rest())[0]))
      return absl::OkStatus();
    PAGESIM_ASSIGN_OR_RETURN(event.to, words.TakeNumber("a place in the file"));
    return absl::OkStatus();
  }

  // It has each process that has been named.
  absl::flat_hash_map<ProcessId, bool> is_running_;
  bool has_forked_ = false;
  bool has_addresses_ = false;
  uint8_t page_shift_ = 0;
};

}  // namespace

// Other formats have lines such as "1 read 4096" too, so it takes an event.
Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  if (!sample.lines.empty() && sample.lines[0] == kHeading)
    return Fit::kCertain;
  size_t known = 0;
  bool has_event = false;
  for (const std::string& line : sample.statements) {
    const auto [process, word] = FirstTokens<2>(line);
    const AccessVerb* access = FindVerb(kAccessVerbs, word);
    const bool is_event = FindVerb(kEventVerbs, word) != nullptr ||
                          (access != nullptr && access->takes_file);
    has_event |= is_event;
    known += is_event || access != nullptr || line.starts_with('@') ? 1U : 0U;
  }
  return has_event && !options.NeedsTable() &&
                 known * 2 > sample.statements.size()
             ? Fit::kCertain
             : Fit::kNone;
}

// ReadLines would take any bad line before the first access for a title.
absl::Status Read(Input& input, Emitter& out) {
  StatementParser parser;
  TitleSkipper titles(out.options());
  return ForEachLine(
      input, out, [](absl::string_view /*line*/) { return false; },
      [&](const Line& whole) {
        const absl::string_view line = WithoutComment(whole.text);
        if (Words(line).empty()) return absl::OkStatus();
        const absl::Status status = parser.Parse(line, out);
        return !status.ok() && !parser.has_begun() && line[0] != '@' &&
                       titles.Skips(line, whole.number)
                   ? absl::OkStatus()
                   : status;
      });
}

}  // namespace pagesim::event_text
