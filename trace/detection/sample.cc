#include "trace/detection/sample.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/status.h"
#include "trace/io/encoding.h"
#include "trace/limits.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

constexpr size_t kSampleBytes = size_t{64} << 10;
constexpr size_t kSampleStatements = 200;

// Drops the line that the sample's end cuts, or only its last token if the line
// is so long that it may be all the trace.
absl::string_view WithoutCutEnd(absl::string_view text) {
  const size_t line_start = text.find_last_of("\r\n") + 1;
  const bool is_long = text.size() - line_start > kSampleBytes / 2;
  return text.substr(0, is_long ? text.find_last_of(" \t,;") : line_start);
}

}  // namespace

absl::StatusOr<Sample> Sample::Of(Input& input) {
  PAGESIM_RETURN_IF_ERROR(input.Want(kSampleBytes + 1));
  Sample sample;
  sample.bytes = std::string(input.buffered().substr(0, kSampleBytes));
  sample.is_whole = input.buffered().size() <= kSampleBytes;
  sample.is_text = LooksLikeText(sample.bytes);
  for (const absl::string_view raw :
       absl::StrSplit(sample.WholeText(), absl::ByAnyChar("\r\n"),
                      absl::SkipWhitespace())) {
    sample.AddLine(raw);
    if (sample.statements.size() == kSampleStatements) break;
  }
  return sample;
}

bool Sample::is_cut() const {
  return !is_whole || statements.size() >= kSampleStatements;
}

absl::string_view Sample::WholeText() const {
  return is_whole ? absl::string_view(bytes) : WithoutCutEnd(bytes);
}

void Sample::AddLine(absl::string_view raw) {
  std::string scratch;
  const absl::string_view line = Tidied(raw, scratch);
  if (absl::StripAsciiWhitespace(line).empty()) return;
  lines.emplace_back(line);
  const absl::string_view statement = WithoutComment(line);
  if (!FirstTokens<1>(statement)[0].empty()) statements.emplace_back(statement);
}

Sample::Hex Sample::HexAt(size_t index, int radix) const {
  // In fewer distinct numbers than this, a want of letters proves nothing.
  constexpr size_t kManyNumbers = 8;
  absl::flat_hash_set<absl::string_view> numbers;
  for (const std::string& line : statements) {
    const absl::string_view token = FirstTokens<4>(line)[index];
    if (!ParseHex(token).ok()) continue;
    if (!IsDecimal(token)) return Hex::kYes;
    numbers.insert(token);
  }
  if (radix != 0) return radix == 16 ? Hex::kYes : Hex::kNo;
  const auto all = [&](auto test) {
    return std::ranges::all_of(numbers, test);
  };
  if (std::ranges::any_of(numbers, IsZeroPadded) || all([](auto number) {
        return number.size() >= 8 && absl::EndsWith(number, "000");
      }))
    return Hex::kYes;
  return all([&](absl::string_view number) {
    return (number == "0" && numbers.size() > 1) ||
           absl::EndsWith(number, "000") ||
           (number.size() >= 3 && numbers.size() < kManyNumbers);
  })
             ? Hex::kPerhaps
             : Hex::kNo;
}

double Sample::ShareParsedBy(
    absl::FunctionRef<absl::Status(absl::string_view, Emitter&)> parse) const {
  ReadOptions options;
  options.ignore_size = true;
  TraceLabels labels;
  NoSink discard;
  Emitter out(options, labels, discard);
  size_t parsed = 0;
  size_t titles = 0;
  for (const std::string& line : statements) {
    if (parse(line, out).ok()) {
      ++parsed;
    } else if (out.empty() && titles < kMostTitleLines &&
               LooksLikeTitle(line)) {
      ++titles;
    }
  }
  return parsed == 0 ? 0
                     : static_cast<double>(parsed) /
                           static_cast<double>(statements.size() - titles);
}

}  // namespace pagesim
