// The input of the virtual-memory lab of NYU's operating-systems course.
//
//     2            the number of processes
//     1            the number of regions of process 0
//     0 63 0 0     first page, last page, write-protected, file-mapped
//     ...          and so on for process 1
//     c 0          switch to process 0
//     r 5          read page 5; w writes
//     e 0          process 0 exits

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {
namespace nyu {

class Parser {
 public:
  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (!declared_)
      return ParseCount(line, "the number of processes", declared_);
    if (regions_left_ > 0U) return ParseRegion(line, out);
    if (processes_.size() == *declared_) return ParseStep(line, out);
    PAGESIM_RETURN_IF_ERROR(ParseCount(
        line,
        absl::StrCat("the number of regions of process ", processes_.size()),
        regions_left_));
    processes_.push_back(out.Process(absl::StrCat(processes_.size())));
    // A process with no regions has an address space all the same.
    if (regions_left_ == 0U)
      out.AddEvent({Event::Kind::kUnmap, processes_.back()});
    return absl::OkStatus();
  }

 private:
  static absl::Status ParseCount(absl::string_view line, absl::string_view what,
                                 std::optional<uint64_t>& count) {
    const auto [number, extra] = FirstTokens<2>(line);
    if (!IsDecimal(number) || !extra.empty()) return Expected(what, line);
    PAGESIM_ASSIGN_OR_RETURN(count, ParseNumber(number));
    return absl::OkStatus();
  }

  absl::Status ParseRegion(absl::string_view line, Emitter& out) {
    const auto [first, last, is_protected, is_file, extra] =
        FirstTokens<5>(line);
    if (!IsLetter(is_protected, "01") || !IsLetter(is_file, "01") ||
        !extra.empty())
      return Expected(
          "a region: its first and last page, then 0 or 1 for write-protected "
          "and for file-mapped",
          line);
    Event event = {
        .process = processes_.back(),
        .is_writable = is_protected == "0",
        .backing = is_file == "1" ? Backing::kFile : Backing::kAnonymous};
    PAGESIM_ASSIGN_OR_RETURN(event.first, ParseNumber(first));
    PAGESIM_ASSIGN_OR_RETURN(event.last, ParseNumber(last));
    if (event.first > event.last)
      return Error("the region ends at page ", event.last,
                   ", before its first page, ", event.first);
    out.AddEvent(event);
    --*regions_left_;
    return absl::OkStatus();
  }

  absl::Status ParseStep(absl::string_view line, Emitter& out) {
    const auto [letter, operand, extra] = FirstTokens<3>(line);
    if (!IsLetter(letter, "crwe") || operand.empty() || !extra.empty())
      return Expected("c or e and a process, or r or w and a page", line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t number, ParseNumber(operand));
    if (IsLetter(letter, "rw")) {
      if (!running_)
        return Error(
            "no process is running yet; put a line such as 'c 0' first");
      return out.AddPage(number, IsLetter(letter, "w"), *running_);
    }
    if (number >= processes_.size())
      return Error("there is no process ", number, ": the file declares ",
                   processes_.size(), ", numbered from 0");
    if (IsLetter(letter, "c")) {
      running_ = processes_[number];
    } else {
      out.AddEvent({Event::Kind::kExit, processes_[number]});
    }
    return absl::OkStatus();
  }

  std::optional<uint64_t> declared_;  // The number of processes.
  std::optional<uint64_t> regions_left_;
  std::vector<ProcessId> processes_;
  std::optional<ProcessId> running_;
};

// A line like a region's, and a later one like a step, mark the format even if
// the counts above them are damaged.
Fit FitOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  const auto region =
      std::ranges::find_if(sample.statements, [](const std::string& line) {
        const auto [first, last, is_protected, is_file, extra] =
            FirstTokens<5>(line);
        return IsDecimal(first) && IsDecimal(last) &&
               IsLetter(is_protected, "01") && IsLetter(is_file, "01") &&
               extra.empty();
      });
  const bool has_step =
      std::any_of(region, sample.statements.end(), [](const std::string& line) {
        const auto [letter, operand, extra] = FirstTokens<3>(line);
        return IsLetter(letter, "crw") && IsDecimal(operand) && extra.empty();
      });
  // With many processes, the sample may end before the first step.
  const bool is_all_header = region != sample.statements.end() &&
                             sample.statements.size() > 100 &&
                             ShareOfLines<Parser>(sample) == 1;
  return has_step || is_all_header ? Fit::kCertain : Fit::kNone;
}

absl::Status Read(Input& input, Emitter& out) {
  Parser parser;
  return ReadLines(input, parser, out);
}

}  // namespace nyu
}  // namespace

extern const Format kNyuFormat = {
    .name = "nyu",
    .about = "the input of NYU's virtual-memory lab",
    .takes = {.radix_10 = true},
    .extras = nullptr,
    .fit = nyu::FitOfLines,
    .read = nyu::Read,
};

}  // namespace pagesim
