#include "trace/text/lines.h"

#include <algorithm>

#include "absl/strings/cord.h"
#include "base/text.h"
#include "trace/limits.h"
#include "trace/text/line_ends.h"

namespace pagesim {
namespace {

// The bytes searched at once. Their offsets stay in the first-level cache.
constexpr size_t kBlock = 8192;

constexpr absl::string_view kLinePayload = "pagesim/line";

}  // namespace

LineSplitter::LineSplitter(Input& input, uint64_t lines_before)
    : input_(input), ends_(kBlock + 64), lines_before_(lines_before) {}

absl::StatusOr<std::span<const uint32_t>> LineSplitter::Next() {
  if (count_ > 0)
    input_.Consume(
        std::min<size_t>(ends_[count_ - 1] + 1, input_.buffered().size()));
  lines_before_ += count_;
  count_ = 0;
  size_t searched = 0;
  while (count_ == 0) {
    if (searched > kLongestLine)
      return Error("line ", lines_before_ + 1,
                   ": longer than the limit of 256 MiB");
    // The last byte waits for the next: a CR there may be half of a CRLF.
    if (input_.buffered().size() < searched + 2)
      PAGESIM_RETURN_IF_ERROR(input_.Want(searched + searched / 2 + 2));
    const absl::string_view text = input_.buffered();
    if (text.empty()) break;
    if (searched + 1 == text.size()) {
      ends_[count_++] =
          static_cast<uint32_t>(text.back() == '\n' ? searched : text.size());
      break;
    }
    const size_t size = std::min(kBlock, text.size() - 1 - searched);
    count_ = FindLineEnds(text.data() + searched, size, ends_.data());
    if (searched > 0) {
      for (uint32_t& end : std::span(ends_).first(count_))
        end += static_cast<uint32_t>(searched);
    }
    searched += size;
  }
  return std::span<const uint32_t>(ends_).first(count_);
}

absl::Status SkipLines(Input& input, uint64_t lines) {
  LineSplitter splitter(input, 0);
  while (true) {
    PAGESIM_ASSIGN_OR_RETURN(const auto ends, splitter.Next());
    if (ends.empty())
      return Error("--skip-lines ", lines, " leaves nothing, as the file has ",
                   Counted(splitter.lines_before(), "line"));
    const uint64_t left = lines - splitter.lines_before();
    if (left >= ends.size()) continue;
    if (left > 0) input.Consume(size_t{ends[left - 1]} + 1);
    return absl::OkStatus();
  }
}

absl::Status AtLine(const Line& line, const absl::Status& error) {
  absl::Status placed = At(absl::StrCat("line ", line.number), error);
  placed.SetPayload(kLinePayload, absl::Cord(line.text));
  return placed;
}

std::string LineOfError(const absl::Status& error) {
  return std::string(error.GetPayload(kLinePayload).value_or(absl::Cord()));
}

bool TitleSkipper::Skips(absl::string_view line, uint64_t number) {
  if (skipped_ == kMostTitleLines || !LooksLikeTitle(line)) return false;
  ++skipped_;
  options_.note(
      absl::StrCat("line ", number, ": skipped the title ", Quoted(line)));
  return true;
}

}  // namespace pagesim
