#include "course/grading/printed_counts.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

struct KnownCount {
  const char* key;
  const char* noun;
  // Separated by commas. Those after a semicolon count only if none before it
  // is printed.
  const char* labels;
  uint64_t (*of)(const PagingCounts&);
  // Labels that may instead count the references of one kind. Either number is
  // then right.
  const char* vague_labels = nullptr;
  bool vague_means_writes = false;
};

constexpr std::array<KnownCount, 6> kKnownCounts = {{
    {"faults", "faults",
     "faults,page faults,pagefaults,page misses;misses,page fault",
     [](const PagingCounts& counts) { return counts.faults; }},
    {"loads", "reads from disk", "disk reads,reads from disk",
     [](const PagingCounts& counts) { return counts.loads(); },
     "reads,loads,page reads"},
    {"writebacks", "writes to disk",
     "disk writes,writes to disk,writebacks,write backs,dirty evictions,dirty "
     "writes,dirty pages written,pages written back,pages written to disk",
     [](const PagingCounts& counts) { return counts.writebacks; },
     "writes,page writes", true},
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
  // One before each number, and one after the last.
  std::vector<std::string> labels = {""};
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
  absl::StrReplaceAll({{"_", " "}, {"(s)", "s"}, {"->", ":"}, {"=>", ":"}},
                      &plain);
  absl::StrReplaceAll({{"hit count", "hits"},
                       {"miss count", "misses"},
                       {"fault count", "faults"}},
                      &plain);
  // "Faults/1000 references" and "45 %" are rates.
  absl::StrReplaceAll({{"s/10", "s per 10"}, {" %", "%"}}, &plain);
  // "Page faults with 3 frames: 15" says only which run it was.
  for (const char* qualifier : {" for ", " with ", " using "}) {
    const size_t start = plain.find(qualifier);
    const size_t end = plain.find_first_of(":=", start);
    if (end != std::string::npos) plain.erase(start, end - start);
  }
  return plain;
}

// The number after such a word is part of a label, as in "faults per 1000
// references" or "last 10 hits".
bool EndsInQualifier(absl::string_view label) {
  static constexpr std::array kQualifiers = {"after", "at",  "each",  "every",
                                             "first", "in",  "last",  "next",
                                             "per",   "top", "within"};
  return std::ranges::count(kQualifiers, label.substr(label.rfind(' ') + 1)) >
         0;
}

// A label is in lower case, without punctuation or words such as "total", or
// the name of the `policy`.
NumbersInLine SplitAtNumbers(absl::string_view line,
                             absl::string_view policy = "") {
  static constexpr std::array kFillers = {
      "total",      "number", "num", "no",  "of",  "the", "count",
      "finalstats", "there",  "is",  "are", "was", "were"};
  const std::string lower = PlainWords(line);
  NumbersInLine parts;
  for (absl::string_view word :
       absl::StrSplit(lower, absl::ByAnyChar(" \t\r:=;/|()[]{}\"'#_"),
                      absl::SkipEmpty())) {
    word = word.substr(0, word.find_last_not_of(".,") + 1);
    absl::ConsumeSuffix(&word, ".0");
    if (!EndsInQualifier(parts.labels.back()) &&
        word.find_first_not_of("0123456789,.%-") == absl::string_view::npos &&
        word.find_first_of("0123456789") != absl::string_view::npos) {
      const bool marks_thousands = word.size() - word.rfind(',') == 4;
      for (const absl::string_view number :
           absl::StrSplit(word, marks_thousands ? ' ' : ',')) {
        std::erase(parts.numbers.emplace_back(number), ',');
        parts.labels.emplace_back();
      }
      continue;
    }
    for (const absl::string_view piece :
         absl::StrSplit(word, '-', absl::SkipEmpty())) {
      if (std::ranges::count(kFillers, piece) == 0 && piece != policy &&
          !(piece == "optimal" && policy == "opt"))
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

// Without the number that it starts with, as in "2. Hits: 5".
absl::string_view WithoutItemNumber(absl::string_view line) {
  line = absl::StripLeadingAsciiWhitespace(line);
  const size_t end =
      std::min(line.find_first_not_of("(0123456789"), line.size());
  const absl::string_view mark = line.substr(end, 2);
  return end > 0 && (mark == ". " || mark == ") ") ? line.substr(end + 2)
                                                   : line;
}

bool IsRate(const std::string& number) {
  return number.find_first_of(".%") != std::string::npos;
}

// Whether a number is the whole of what its label counts. It is not in
// "References: 7 0 1", nor in "Evictions: 5 clean, 2 dirty".
bool IsTotal(const NumbersInLine& line, size_t i, bool has_fraction) {
  const auto& [numbers, labels] = line;
  const auto is_part = [](const std::string& label) {
    return label == "clean" || label == "dirty";
  };
  const bool starts_list = !has_fraction && i + 2 < numbers.size() &&
                           labels[i + 1].empty() && labels[i + 2].empty() &&
                           labels[i + 3].empty() && !IsRate(numbers[i + 1]) &&
                           !IsRate(numbers[i + 2]);
  return !IsRate(numbers[i]) && !starts_list &&
         !(is_part(labels[i + 1]) && is_part(labels.back()));
}

// By label. A label comes before its number, unless the line starts with a
// number. The last number may also have one after it, as in "FIFO: 15 faults".
std::map<std::string, PrintedNumber> NumbersIn(absl::string_view printed,
                                               absl::string_view policy) {
  std::map<std::string, PrintedNumber> found;
  size_t place = 0;
  for (const absl::string_view line : absl::StrSplit(printed, '\n')) {
    NumbersInLine parts = SplitAtNumbers(WithoutItemNumber(line), policy);
    auto& [numbers, labels] = parts;
    for (std::string& label : labels) {
      if (absl::StartsWith(labels[0], "tlb") &&
          (label == "hits" || label == "misses"))
        label.insert(0, "tlb ");
    }
    for (size_t i = 0; i < numbers.size(); ++i) {
      if (!IsTotal(parts, i, absl::StrContains(line, '/'))) continue;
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
                            const PagingCounts& expected, uint64_t writes,
                            const std::vector<RequiredCount>& required,
                            absl::string_view policy) {
  using enum CountsVerdict::Kind;
  const auto numbers = NumbersIn(
      absl::StrReplaceAll(
          printed,
          {{absl::StrCat(" in ", expected.references, " references"), ""}}),
      policy);
  std::vector<std::string> compared;
  std::vector<std::string> wrong;
  bool has_cost = false;
  for (const KnownCount& count : kKnownCounts) {
    const auto asked =
        std::ranges::find(required, count.key, &RequiredCount::key);
    if (!required.empty() && asked == required.end()) continue;
    const std::string own_label = required.empty() ? "" : asked->label;
    const std::pair<std::string, std::string> usual =
        absl::StrSplit(count.labels, ';');
    std::vector<std::string> labels = absl::StrSplit(usual.first, ',');
    if (!own_label.empty()) labels = SplitAtNumbers(own_label, policy).labels;
    std::optional<std::string> digits = LastUnder(labels, numbers);
    if (!digits && own_label.empty() && !usual.second.empty())
      digits = LastUnder(absl::StrSplit(usual.second, ','), numbers);
    const bool is_vague =
        !digits && own_label.empty() && count.vague_labels != nullptr;
    if (is_vague)
      digits = LastUnder(absl::StrSplit(count.vague_labels, ','), numbers);
    if (!digits && !required.empty())
      return {kMissing,
              absl::StrCat("prints no line such as '",
                           own_label.empty() ? labels[0] : own_label, ": 12'")};
    if (!digits) continue;
    const auto equals = [&](uint64_t right) {
      uint64_t value = 0;
      return absl::SimpleAtoi(*digits, &value) && value == right;
    };
    const bool is_right = equals(count.of(expected));
    if (!is_right && is_vague && required.empty() &&
        equals(count.vague_means_writes ? writes
                                        : expected.references - writes))
      continue;
    compared.emplace_back(count.key);
    has_cost |= !is_vague &&
                (compared.back() == "faults" || compared.back() == "loads");
    if (!is_right)
      wrong.push_back(absl::StrCat(digits->substr(0, 24), " for the ",
                                   count.noun, ", where ", count.of(expected),
                                   " is right"));
  }
  if (required.empty() && !has_cost)
    return {kMissing, "prints no line such as 'page faults: 12'"};
  return {wrong.empty() ? kRight : kWrong,
          wrong.empty() ? "" : "prints " + absl::StrJoin(wrong, ", and "),
          compared};
}

}  // namespace pagesim
