#include "trace/recording/valgrind_log.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace pagesim {
namespace {

// What follows the line's last colon.
std::string LastField(absl::string_view line) {
  return std::string(
      absl::StripAsciiWhitespace(line.substr(line.rfind(':') + 1)));
}

// Most lines start with the process's id, as in "==123==" or "--123--".
std::optional<uint64_t> TakeProcess(absl::string_view& line) {
  const size_t end = line.find(line.substr(0, 2), 2);
  uint64_t process = 0;
  if (end == absl::string_view::npos ||
      !absl::SimpleAtoi(line.substr(2, end - 2), &process))
    return std::nullopt;
  line.remove_prefix(end + 2);
  return process;
}

}  // namespace

std::string ValgrindLog::Trouble::Describe(absl::string_view program) const {
  if (kind == Kind::kInstruction)
    return absl::StrCat(
        "Valgrind lacks an instruction that ", program, " uses (", detail,
        "), and sent it SIGILL, which is no fault of the program's; build it "
        "for an older processor, as without -march=native");
  if (kind == Kind::kSystemCall)
    return absl::StrCat("Valgrind lacks system call ", detail, ", so ", program,
                        " was told that Linux has none; a newer Valgrind may "
                        "have it");
  if (kind == Kind::kExec)
    return absl::StrCat("an exec failed in ", program,
                        ", and Valgrind ended it there, where Linux would "
                        "have let it go on");
  return absl::StrCat("Valgrind itself failed in ", program, ": ", detail);
}

std::vector<ValgrindLog::Trouble> ValgrindLog::Read(absl::string_view text) {
  std::vector<Trouble> troubles;
  for (const char character : text) {
    if (character != '\n') {
      unended_line_ += character;
    } else if (auto trouble = ReadLine(std::exchange(unended_line_, ""))) {
      troubles.push_back(*std::move(trouble));
    }
  }
  return troubles;
}

std::optional<ValgrindLog::Trouble> ValgrindLog::ReadLine(
    absl::string_view line) {
  using enum Trouble::Kind;
  const std::optional<uint64_t> process = TakeProcess(line);
  const auto says = [&](absl::string_view words) {
    return absl::StrContains(line, words);
  };
  if (says("unhandled instruction")) {
    undecoded_bytes_ = absl::StrCat("at the bytes ", LastField(line));
  } else if (says("Unrecognised instruction") && !undecoded_bytes_.empty()) {
    // Without those bytes it is one that the program meant to trap on.
    return Trouble{kInstruction, process, std::exchange(undecoded_bytes_, "")};
  } else if (says("WARNING: unhandled") && says("syscall:")) {
    return Trouble{kSystemCall, process, LastField(line)};
  } else if (says("EXEC FAILED")) {
    return Trouble{kExec, process, ""};
  } else if (says("'impossible' happened") || says("Assertion '") ||
             says("out of memory") || says("INTERNAL ERROR") ||
             says("Use --max-threads") || says("is too low")) {
    return Trouble{kFailure, process,
                   std::string(absl::StripAsciiWhitespace(line))};
  }
  return std::nullopt;
}

}  // namespace pagesim
