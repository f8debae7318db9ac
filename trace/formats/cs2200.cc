// The traces of the virtual-memory project of Georgia Tech's CS 2200. A
// process's whole address space is anonymous memory.
//
//     START 1
//     1 w 60c9d0 209     the process, r or w, a hex address, and a byte of data
//     STOP 1

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "base/status.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {
namespace cs2200 {

bool IsStart(absl::string_view word) {
  return absl::EqualsIgnoreCase(word, "start");
}

class Parser {
 public:
  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    const auto [first, second, hex, byte, extra] = FirstTokens<5>(line);
    if ((IsStart(first) || absl::EqualsIgnoreCase(first, "stop")) &&
        !second.empty() && hex.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t pid, ParseNumber(second));
      return IsStart(first) ? Start(pid, out) : Stop(pid, out);
    }
    if (!IsLetter(second, "rw") || byte.empty() || !extra.empty())
      return Expected(
          "START or STOP and a process; or a process, r or w, an address and a "
          "byte",
          line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t pid, ParseNumber(first));
    PAGESIM_ASSIGN_OR_RETURN(const ProcessId process, Running(pid));
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    return out.AddBytes(address, 1, IsLetter(second, "w"), process);
  }

 private:
  absl::StatusOr<ProcessId> Running(uint64_t pid) const {
    const auto found = running_.find(pid);
    if (found != running_.end()) return found->second;
    return Error("process ", pid, " is not running; put the line 'START ", pid,
                 "' before this one");
  }

  absl::Status Start(uint64_t pid, Emitter& out) {
    const ProcessId process = out.Process(absl::StrCat(pid));
    if (!running_.emplace(pid, process).second)
      return Error("process ", pid, " is running already; put the line 'STOP ",
                   pid, "' before this one");
    out.AddEvent({.process = process, .page_shift = out.page_shift()});
    return absl::OkStatus();
  }

  absl::Status Stop(uint64_t pid, Emitter& out) {
    PAGESIM_ASSIGN_OR_RETURN(const ProcessId process, Running(pid));
    running_.erase(pid);
    out.AddEvent({.kind = Event::Kind::kExit,
                  .process = process,
                  .page_shift = out.page_shift()});
    return absl::OkStatus();
  }

  absl::flat_hash_map<uint64_t, ProcessId> running_;  // By the file's number.
};

Fit FitOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  const auto is_start = [](const std::string& line) {
    const auto [word, pid, extra] = FirstTokens<3>(line);
    return IsStart(word) && IsDecimal(pid) && extra.empty();
  };
  const auto is_access = [](const std::string& line) {
    const auto [pid, operation, hex] = FirstTokens<3>(line);
    return IsDecimal(pid) && IsLetter(operation, "rw") && !hex.empty();
  };
  // With many processes, the sample may end before the first access.
  const auto starts =
      static_cast<size_t>(std::ranges::count_if(sample.statements, is_start));
  return starts > 0 && (starts == sample.statements.size() ||
                        std::ranges::any_of(sample.statements, is_access))
             ? Fit::kCertain
             : Fit::kNone;
}

}  // namespace cs2200
}  // namespace

extern const Format kCs2200Format = {
    .name = "cs2200",
    .about = "the traces of Georgia Tech's CS 2200",
    .takes = {.radix_16 = true},
    .extras = "offsets within pages, and the bytes that were read and written",
    .fit = cs2200::FitOfLines,
    .read = ReadAddressLines<cs2200::Parser>,
};

}  // namespace pagesim
