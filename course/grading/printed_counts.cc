#include "course/grading/printed_counts.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

struct KnownCount {
  const char* key;
  const char* noun;
  // Separated by commas. A label that could mean something else, as "reads" or
  // "loads" could, is not among them.
  const char* labels;
  uint64_t (*of)(const PagingCounts&);
};

constexpr std::array<KnownCount, 6> kKnownCounts = {{
    {"faults", "faults",
     "faults,page faults,pagefaults,misses,page misses,page fault",
     [](const PagingCounts& counts) { return counts.faults; }},
    {"loads", "reads from disk", "disk reads,reads from disk",
     [](const PagingCounts& counts) { return counts.loads(); }},
    {"writebacks", "writes to disk",
     "disk writes,writes to disk,writebacks,write backs,dirty evictions",
     [](const PagingCounts& counts) { return counts.writebacks; }},
    {"evictions", "evictions", "evictions,page evictions",
     [](const PagingCounts& counts) { return counts.evictions; }},
    {"hits", "hits", "hits,page hits",
     [](const PagingCounts& counts) { return counts.hits(); }},
    {"references", "references",
     "references,memory accesses,memory references,events in trace",
     [](const PagingCounts& counts) { return counts.references; }},
}};

// A line as its numbers, and the labels around them.
struct NumbersInLine {
  std::vector<std::string> numbers;
  std::vector<std::string> labels = {
      ""};  // One before each number, and one after the last.
};

// In lower case, without colours, and with a space before each capital that
// starts a word, as in numPageFaults.
std::string PlainWords(absl::string_view line) {
  std::string plain;
  for (size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\x1b') {
      at = std::min(line.find('m', at), line.size());
      continue;
    }
    const auto c = static_cast<unsigned char>(line[at]);
    if (absl::ascii_isupper(c) && at > 0 &&
        absl::ascii_islower(static_cast<unsigned char>(line[at - 1])))
      plain += ' ';
    plain += absl::ascii_tolower(c);
  }
  // "Page faults with 3 frames: 15" says only which run it was.
  for (const char* qualifier : {" for ", " with ", " using "}) {
    const size_t start = plain.find(qualifier);
    const size_t end = plain.find_first_of(":=", start);
    if (end != std::string::npos) plain.erase(start, end - start);
  }
  return plain;
}

// A label is in lower case, without punctuation or words such as "total".
NumbersInLine SplitAtNumbers(absl::string_view line) {
  static constexpr std::array kFillers = {
      "total", "number", "num", "no", "of", "the", "count", "finalstats"};
  const std::string lower = PlainWords(line);
  NumbersInLine parts;
  for (absl::string_view word :
       absl::StrSplit(lower, absl::ByAnyChar(" \t\r:=;/|()[]{}\"'#_"),
                      absl::SkipEmpty())) {
    word = word.substr(0, word.find_last_not_of(".,") + 1);
    absl::ConsumeSuffix(&word, ".0");
    if (word.find_first_not_of("0123456789,.%-") == absl::string_view::npos &&
        word.find_first_of("0123456789") != absl::string_view::npos) {
      std::erase(parts.numbers.emplace_back(word), ',');
      parts.labels.emplace_back();
      continue;
    }
    for (const absl::string_view piece :
         absl::StrSplit(word, '-', absl::SkipEmpty())) {
      if (std::ranges::count(kFillers, piece) == 0)
        absl::StrAppend(&parts.labels.back(),
                        parts.labels.back().empty() ? "" : " ", piece);
    }
  }
  return parts;
}

struct PrintedNumber {
  size_t place;  // Among all numbers. A later one replaces an earlier.
  std::string digits;
};

// By label. A label comes before its number, unless the line starts with a
// number. The last number may also have one after it, as in "FIFO: 15 faults".
std::map<std::string, PrintedNumber> NumbersIn(absl::string_view printed) {
  std::map<std::string, PrintedNumber> found;
  size_t place = 0;
  for (const absl::string_view line : absl::StrSplit(printed, '\n')) {
    const auto [numbers, labels] = SplitAtNumbers(line);
    for (size_t i = 0; i < numbers.size(); ++i) {
      // A rate is no count.
      if (numbers[i].find_first_of(".%") != std::string::npos) continue;
      if (i + 1 == numbers.size()) found[labels.back()] = {place++, numbers[i]};
      found[labels[labels[0].empty() ? i + 1 : i]] = {place++, numbers[i]};
    }
  }
  return found;
}

std::optional<std::string> LastUnder(
    const std::vector<std::string>& labels,
    const std::map<std::string, PrintedNumber>& numbers) {
  const PrintedNumber* last = nullptr;
  for (const std::string& label : labels) {
    const auto found = numbers.find(label);
    if (found != numbers.end() &&
        (last == nullptr || found->second.place > last->place))
      last = &found->second;
  }
  return last == nullptr ? std::nullopt : std::optional(last->digits);
}

}  // namespace

absl::StatusOr<RequiredCount> RequiredCount::Parse(absl::string_view text) {
  const std::pair<std::string, std::string> parts =
      absl::StrSplit(text, absl::MaxSplits('=', 1));
  const std::string key(absl::StripAsciiWhitespace(parts.first));
  std::vector<std::string> keys;
  keys.reserve(std::size(kKnownCounts));
  for (const KnownCount& count : kKnownCounts) keys.emplace_back(count.key);
  if (std::ranges::count(keys, key) == 0)
    return UnknownName("count", key, keys);
  const NumbersInLine label = SplitAtNumbers(parts.second);
  if (!parts.second.empty() &&
      (!label.numbers.empty() || label.labels[0].empty()))
    return Error("the label ", Quoted(parts.second),
                 " needs a word of its own, and may hold no number");
  return RequiredCount{key, parts.second};
}

CountsVerdict CompareCounts(absl::string_view printed,
                            const PagingCounts& expected,
                            const std::vector<RequiredCount>& required) {
  using enum CountsVerdict::Kind;
  const auto numbers = NumbersIn(printed);
  std::vector<std::string> wrong;
  bool has_cost = false;
  for (const KnownCount& count : kKnownCounts) {
    const auto asked =
        std::ranges::find(required, count.key, &RequiredCount::key);
    if (!required.empty() && asked == required.end()) continue;
    const bool has_own_label = !required.empty() && !asked->label.empty();
    const std::vector<std::string> labels = absl::StrSplit(
        has_own_label ? SplitAtNumbers(asked->label).labels[0] : count.labels,
        has_own_label ? '\n' : ',');
    const std::optional<std::string> digits = LastUnder(labels, numbers);
    if (!digits && !required.empty())
      return {kMissing,
              absl::StrCat("prints no line such as '",
                           has_own_label ? asked->label : labels[0], ": 12'")};
    if (!digits) continue;
    has_cost |=
        std::string(count.key) == "faults" || std::string(count.key) == "loads";
    if (uint64_t value = 0;
        !absl::SimpleAtoi(*digits, &value) || value != count.of(expected))
      wrong.push_back(absl::StrCat(digits->substr(0, 24), " for the ",
                                   count.noun, ", where ", count.of(expected),
                                   " is right"));
  }
  if (required.empty() && !has_cost)
    return {kMissing, "prints no line such as 'page faults: 12'"};
  return wrong.empty()
             ? CountsVerdict{kRight, ""}
             : CountsVerdict{kWrong,
                             "prints " + absl::StrJoin(wrong, ", and ")};
}

}  // namespace pagesim
