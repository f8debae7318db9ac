#include "trace/detection/list_or_table.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

using Rows = std::span<const std::vector<std::string>>;

// Further columns add time, and no evidence.
constexpr size_t kMostColumnsTested = 64;

struct Cells {
  std::vector<absl::string_view> texts;
  std::vector<double> numbers;  // Empty unless every text is a number.
  absl::flat_hash_map<absl::string_view, size_t> counts;

  size_t size() const { return texts.size(); }
  bool is_constant() const { return counts.size() == 1; }

  template <typename Test>
  size_t CountSteps(Test test) const {
    size_t steps = 0;
    for (size_t at = 1; at < numbers.size(); ++at)
      steps += test(numbers[at] - numbers[at - 1]) ? 1U : 0U;
    return steps;
  }
  size_t rises() const {
    return CountSteps([](double step) { return step > 0; });
  }
  size_t falls() const {
    return CountSteps([](double step) { return step < 0; });
  }
  bool is_serial() const {
    return CountSteps([](double step) { return step == 1; }) + 1 == size();
  }
};

Cells CellsOf(std::vector<absl::string_view> texts) {
  Cells cells{std::move(texts), {}, {}};
  for (absl::string_view& text : cells.texts) {
    // In a list, "3w" is a write to page 3.
    if (StartsLikeNumber(text) && (text.back() | 0x20) == 'w')
      text.remove_suffix(1);
    ++cells.counts[text];
  }
  if (std::ranges::none_of(cells.texts, StartsLikeNumber)) return cells;
  for (const int radix : {10, 16}) {
    for (const absl::string_view text : cells.texts) {
      const auto number = ParseInRadix(text, radix);
      if (!number.ok()) break;
      cells.numbers.push_back(static_cast<double>(*number));
    }
    if (cells.numbers.size() == cells.size()) break;
    cells.numbers.clear();
  }
  return cells;
}

// The columns that most rows have.
std::vector<Cells> ColumnsOf(Rows rows) {
  std::vector<Cells> columns;
  while (columns.size() < kMostColumnsTested) {
    std::vector<absl::string_view> texts;
    for (const std::vector<std::string>& row : rows) {
      if (columns.size() < row.size() && !row[columns.size()].empty())
        texts.emplace_back(row[columns.size()]);
    }
    if (texts.size() < 2 || texts.size() * 2 <= rows.size()) break;
    columns.push_back(CellsOf(std::move(texts)));
  }
  return columns;
}

// A scan or a loop goes by one step most of the time. Wrapped at a width that
// suits its length, it has columns that are constant or that rise.
bool MostlyTakesOneStep(const Cells& list) {
  absl::flat_hash_map<double, size_t> counts;
  size_t most = 0;
  for (size_t at = 1; at < list.numbers.size(); ++at) {
    const double step = list.numbers[at] - list.numbers[at - 1];
    if (step != 0) most = std::max(most, ++counts[step]);
  }
  return most > 0 && most * 5 >= (list.size() - 1) * 3;
}

// A loop over any pages can also have constant columns. In a narrow file, one
// beside a column that varies is more likely a process.
bool IsLoop(const Cells& list, std::span<const Cells> columns) {
  const auto constant = std::ranges::count_if(columns, &Cells::is_constant);
  if (!list.numbers.empty() && columns.size() <= 4 && constant > 0 &&
      constant < std::ssize(columns))
    return false;
  const auto begin = list.texts.begin();
  for (ptrdiff_t period = 1; period * 2 <= std::ssize(list.texts); ++period) {
    if (std::equal(begin + period, list.texts.end(), begin)) return true;
  }
  return false;
}

// Whether a list would hardly give `trials` cells in a row that pass a test
// which only `passed` of the `others` cells pass. The bar rises with the
// trials, since the rate is an estimate and a real list has phases. It starts
// at a chance of e^-7, about one in a thousand, shared among the columns.
bool IsBeyondChance(size_t trials, double passed, size_t others, size_t width) {
  const auto count = static_cast<double>(std::min(trials, others));
  const double rate = (passed + 1) / (static_cast<double>(others) + 2);
  return -count * std::log(rate) >
         7 + std::log(static_cast<double>(width)) + count / 4;
}

bool KeepsToItsRange(const Cells& column, std::span<const Cells> columns) {
  if (column.numbers.empty()) return false;
  const auto [least, most] = std::ranges::minmax(column.numbers);
  size_t others = 0;
  double within = 0;
  for (const Cells& other : columns) {
    if (&other == &column) continue;
    others += other.numbers.size();
    for (const double number : other.numbers)
      within += number >= least && number <= most ? 1 : 0;
  }
  // The cells that set the range prove nothing.
  return IsBeyondChance(column.size() - (least == most ? 1 : 2), within, others,
                        columns.size());
}

bool KeepsToFewValues(const Cells& column, std::span<const Cells> columns) {
  if (column.counts.size() * 3 > column.size()) return false;
  size_t others = 0;
  double shared = 0;
  for (const Cells& other : columns) {
    if (&other == &column) continue;
    others += other.size();
    for (const absl::string_view text : other.texts)
      shared += column.counts.contains(text) ? 1 : 0;
  }
  // By Good and Turing's estimate, a further cell is new as often as the
  // column's cells are alone of their kind.
  const auto alone = std::ranges::count_if(
      column.counts, [](const auto& entry) { return entry.second == 1; });
  const double familiar =
      1 - static_cast<double>(alone) / static_cast<double>(column.size());
  return IsBeyondChance(column.size() - column.counts.size(), shared / familiar,
                        others, columns.size());
}

bool IsReadOrWrite(absl::string_view text) {
  return absl::StrContains(" r w read write get set put load store ",
                           absl::AsciiStrToLower(absl::StrCat(" ", text, " ")));
}

// Whether `one` holds operations, flags or times, and `other` does not. These
// differences show in a few rows. A wide list has many pairs of columns that
// could show them by chance, and so needs more rows or is not tested.
bool DifferInKind(const Cells& one, const Cells& other, size_t width) {
  if (std::ranges::all_of(one.texts, IsReadOrWrite) &&
      std::ranges::none_of(other.texts, IsReadOrWrite))
    return true;
  if (one.numbers.empty() || other.numbers.empty()) return false;
  const size_t rows = std::min(one.size(), other.size());
  if (width <= 3 && rows >= 5 && std::ranges::max(one.numbers) <= 1 &&
      std::ranges::min(other.numbers) > 1)
    return true;
  if (width <= 12 && one.falls() == 0 && other.falls() * 3 >= other.size() &&
      (one.rises() >= 7 || (one.is_serial() && rows >= (width <= 4 ? 4 : 6))))
    return true;
  return other.is_constant() && width <= 8 && one.rises() + 1 == one.size() &&
         rows >= (one.is_serial() ? 3 : 5);
}

// Whether every number of one column dwarfs every number of the other. The more
// columns there are, the more rows and the larger a factor it takes.
bool DifferInScale(const Cells& small, const Cells& large, size_t width) {
  if (small.numbers.empty() || large.numbers.empty() ||
      width > 2 * std::min(small.size(), large.size()) + 1)
    return false;
  const double least = std::ranges::min(large.numbers);
  return least >= 100 &&
         (std::ranges::max(small.numbers) + 1) * (width <= 3 ? 8 : 1000) <=
             least;
}

bool HaveManyLengths(Rows rows) {
  absl::flat_hash_map<size_t, size_t> counts;
  size_t most = 0;
  for (const std::vector<std::string>& row : rows)
    most = std::max(most, ++counts[row.size()]);
  return counts.size() >= 3 && most * 2 <= rows.size();
}

bool TheseColumnsDiffer(Rows rows) {
  const std::vector<Cells> columns = ColumnsOf(rows);
  if (columns.size() < 2) return false;
  std::vector<absl::string_view> texts;
  for (const std::vector<std::string>& row : rows)
    texts.insert(texts.end(), row.begin(), row.end());
  std::erase(texts, "");
  const Cells list = CellsOf(std::move(texts));
  const auto any_pair = [&](auto differ) {
    return std::ranges::any_of(columns, [&](const Cells& one) {
      return std::ranges::any_of(columns, [&](const Cells& other) {
        return &one != &other && differ(one, other, columns.size());
      });
    });
  };
  if (MostlyTakesOneStep(list)) return false;
  if (any_pair(DifferInScale)) return true;
  if (any_pair(DifferInKind)) return true;
  return !IsLoop(list, columns) && !HaveManyLengths(rows) &&
         std::ranges::any_of(columns, [&](const Cells& column) {
           return KeepsToItsRange(column, columns) ||
                  KeepsToFewValues(column, columns);
         });
}

// A program that takes turns at a few arrays gives columns that differ. But in
// a wide row they then come round again, which a table's columns do not.
bool ColumnsRecur(Rows rows, size_t width) {
  for (size_t period = 2; period * 2 <= width && width >= 6; ++period) {
    bool recurs = width % period == 0 && (period * 3 <= width || width >= 8);
    for (size_t first = 0; recurs && first < period; ++first) {
      std::vector<std::vector<std::string>> alike(rows.size());
      for (size_t row = 0; row < rows.size(); ++row) {
        for (size_t at = first; at < std::min(width, rows[row].size());
             at += period)
          alike[row].push_back(rows[row][at]);
      }
      recurs = !TheseColumnsDiffer(alike);
    }
    if (recurs) return true;
  }
  return false;
}

}  // namespace

// A table's first row may be a count or a header, and its last an end mark.
bool ColumnsDiffer(Rows rows) {
  constexpr size_t kRowsToSpare = 6;
  const bool differ = TheseColumnsDiffer(rows) ||
                      (rows.size() >= kRowsToSpare &&
                       TheseColumnsDiffer(rows.subspan(1, rows.size() - 2)));
  return differ && !ColumnsRecur(rows, ColumnsOf(rows).size());
}

}  // namespace pagesim
