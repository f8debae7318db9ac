// Random files whose meaning is known. Each is read correctly, or refused.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "base/bytes.h"
#include "base/random.h"
#include "tests/trace/reading.h"

namespace pagesim {
namespace {

constexpr int kTrials = kIsSanitized ? 20 : 600;

template <typename Item>
Item OneOf(Random& random, std::initializer_list<Item> items) {
  return items.begin()[random.Below(items.size())];
}

// Low ranks are commoner.
uint64_t SkewedBelow(Random& random, uint64_t bound) {
  return static_cast<uint64_t>(
             std::pow(static_cast<double>(bound + 1), random.Fraction())) -
         1;
}

bool IsRefusal(const std::string& result) {
  return result.starts_with("error: ");
}

struct RandomTable {
  struct Column {
    std::string flag;  // Empty if it says nothing about the references.
    std::string usual_name;
    std::vector<std::string> cells = {};
  };

  explicit RandomTable(Random& random) {
    const size_t rows = 20 + SkewedBelow(random, 200);
    const uint64_t key_style = random.Below(5);
    const bool has_addresses = key_style >= 2;
    radix = key_style == 4 ? 16 : 0;
    const uint64_t extras = 1 + random.Below(31);
    const auto [read, write] = OneOf<std::pair<const char*, const char*>>(
        random,
        {{"R", "W"}, {"r", "w"}, {"l", "s"}, {"Read", "Write"}, {"0", "1"}});
    const uint64_t first_process = OneOf(random, {1U, 4100U});
    const uint64_t longest_pause = OneOf(random, {1U, 3U, 5000U});
    const uint64_t constant = OneOf(random, {0U, 7U, 4096U});
    uint64_t time = OneOf(random, {0U, 1'600'000'000U});
    columns = {
        {has_addresses ? "address" : "page", has_addresses ? "address" : "key"},
        {"op", "op"},
        {"pid", "pid"},
        {"size", "size"},
        {"", "time"},
        {"", "version"}};
    for (size_t row = 0; row < rows; ++row) {
      const uint64_t page = 0x40 + SkewedBelow(random, 300);
      const uint64_t address = page * 4096 + 8 * random.Below(512);
      const bool is_write = (extras & 1) != 0 && random.Below(3) == 0;
      const uint64_t process = first_process + random.Below(4);
      const std::string keys[] = {absl::StrCat(page), absl::StrCat("k", page),
                                  absl::StrCat(address),
                                  absl::StrCat("0x", absl::Hex(address)),
                                  absl::StrCat(absl::Hex(address))};
      const std::string cells[] = {
          keys[key_style],
          is_write ? write : read,
          absl::StrCat(process),
          absl::StrCat(OneOf(random, {1, 4, 8})),
          absl::StrCat(time += 1 + random.Below(longest_pause)),
          absl::StrCat(constant)};
      for (size_t column = 0; column < columns.size(); ++column)
        columns[column].cells.push_back(cells[column]);
      absl::StrAppend(&truth, row > 0 ? " " : "",
                      key_style == 1 ? keys[1] : absl::StrCat(absl::Hex(page)),
                      is_write ? "w" : "",
                      (extras & 2) != 0 ? absl::StrCat("@", process) : "");
    }
    for (size_t column = columns.size() - 1; column > 0; --column) {
      if ((extras >> (column - 1) & 1) == 0)
        columns.erase(columns.begin() + static_cast<ptrdiff_t>(column));
    }
    for (size_t column = 1; column < columns.size(); ++column)
      std::swap(columns[column], columns[random.Below(column + 1)]);
    Print(random);
  }

  void Print(Random& random) {
    const char* const separator =
        OneOf(random, {",", ", ", ";", "\t", "|", " ", "   "});
    const auto add_row = [&](auto cell_of) {
      for (size_t column = 0; column < columns.size(); ++column)
        absl::StrAppend(&text, column > 0 ? separator : "", cell_of(column));
      text += '\n';
    };
    // Unknown names above nothing but words cannot be told from a first row.
    const uint64_t header =
        random.Below(columns.size() == 2 && truth[0] == 'k' ? 2 : 3);
    if (header == 1)
      add_row([&](size_t column) { return columns[column].usual_name; });
    if (header == 2)
      add_row([](size_t column) {
        return "field_" + std::string(1, "uvwxyz"[column]);
      });
    for (size_t row = 0; row < columns[0].cells.size(); ++row)
      add_row([&](size_t column) { return columns[column].cells[row]; });
  }

  ReadOptions WithEveryColumnNamed() const {
    ReadOptions options;
    options.radix = radix;
    for (size_t column = 0; column < columns.size(); ++column) {
      const std::string& flag = columns[column].flag;
      if (flag == "page") options.columns.page = absl::StrCat(column + 1);
      if (flag == "address") options.columns.address = absl::StrCat(column + 1);
      if (flag == "op") options.columns.operation = absl::StrCat(column + 1);
      if (flag == "pid") options.columns.process = absl::StrCat(column + 1);
    }
    return options;
  }

  std::vector<Column> columns;
  int radix = 0;
  std::string text;
  std::string truth;
};

std::string WithoutProcesses(const std::string& brief) {
  std::string rest;
  bool is_in_process = false;
  for (const char c : brief) {
    is_in_process = c == '@' || (is_in_process && c != ' ');
    if (!is_in_process) rest += c;
  }
  return rest;
}

TEST(RandomTables, AreReadCorrectlyOrRefused) {
  Random random(1);
  int read_unaided = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const RandomTable table(random);
    const std::string result = Read(table.text);
    const std::string start = table.text.substr(0, 200);
    if (IsRefusal(result)) {
      EXPECT_THAT(result,
                  testing::ContainsRegex("try: |--column _|line [0-9]+: .*--"))
          << start;
    } else if (result != table.truth) {
      // load-store and din have a third field, which they leave out with a
      // note.
      EXPECT_TRUE(result == WithoutProcesses(table.truth)) << start;
      EXPECT_THAT(NotesOn(table.text), testing::HasSubstr("--pid-column"))
          << start;
    }
    read_unaided += IsRefusal(result) ? 0 : 1;
    EXPECT_TRUE(Read(table.text, table.WithEveryColumnNamed()) == table.truth)
        << start;
  }
  EXPECT_GT(read_unaided, kTrials / 8);
}

// Independent draws, runs of one page, phases, a scan, a loop, or a loop over
// scattered pages.
std::vector<uint64_t> RandomList(Random& random, size_t length) {
  const uint64_t kind = random.Below(7);
  const uint64_t pages = OneOf(random, {8U, 10U, 30U, 100U, 5000U});
  const uint64_t first = OneOf(random, {0U, 1U, 70'000U});
  std::vector<uint64_t> list;
  for (uint64_t at = 0; at < length; ++at) {
    const uint64_t choices[] = {random.Below(pages),
                                SkewedBelow(random, pages),
                                at > 0 && random.Below(3) > 0
                                    ? list.back() - first
                                    : random.Below(pages),
                                at / 50 * 7 + random.Below(10),
                                at,
                                at % pages,
                                (at % 12) * 7919 % 97};
    list.push_back(first + choices[kind]);
  }
  return list;
}

TEST(WrappedLists, AreRead) {
  Random random(2);
  int refused = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const size_t width = 3 + SkewedBelow(random, 30);
    const std::vector<uint64_t> list = RandomList(
        random, width * (2 + SkewedBelow(random, 80)) + random.Below(2));
    const char* const separator = OneOf(random, {" ", ",", ", ", "\t"});
    std::string text;
    std::string truth;
    for (size_t at = 0; at < list.size(); ++at) {
      absl::StrAppend(&text, list[at],
                      at % width == width - 1 ? "\n" : separator);
      absl::StrAppend(&truth, at > 0 ? " " : "", absl::Hex(list[at]));
    }
    const std::string result = Read(text);
    if (result == truth) continue;
    // A few short rows can look like a table by chance.
    EXPECT_LT(list.size() / width, 10U) << text.substr(0, 300);
    EXPECT_THAT(result, testing::HasSubstr("give --format pages")) << text;
    ++refused;
  }
  EXPECT_LE(refused, 1 + kTrials / 100);
}

// One to five fields: keys, a clock, a size or a flag, in either byte order.
std::string RandomRecords(Random& random) {
  struct Field {
    uint64_t kind;
    size_t bytes;
  };
  std::vector<Field> fields(1 + SkewedBelow(random, 5));
  for (Field& field : fields)
    field = {random.Below(7), OneOf<size_t>(random, {1, 2, 4, 4, 8, 8})};
  fields[random.Below(fields.size())] = {random.Below(4),
                                         OneOf<size_t>(random, {4, 8})};
  const bool is_big_endian = random.Below(2) == 0;
  const uint64_t keys = OneOf(random, {12U, 200U, 100'000U});
  std::string bytes;
  for (uint64_t at = 0, count = 48 * (1 + SkewedBelow(random, 60)); at < count;
       ++at) {
    for (const auto& [kind, size] : fields) {
      const uint64_t key = SkewedBelow(random, keys);
      const uint64_t values[] = {key,
                                 key * 0x9e3779b97f4a7c15,
                                 0x400000 + key * 4096 + 8 * random.Below(512),
                                 at % keys,
                                 1000 + at,
                                 512U << random.Below(4),
                                 random.Below(2)};
      std::string field;
      AppendBytes(field, values[kind]);
      field.resize(size);
      if (is_big_endian) std::ranges::reverse(field);
      bytes += field;
    }
  }
  return bytes;
}

TEST(RandomRecords, AreRefusedEvenWithALimit) {
  Random random(3);
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::string bytes = RandomRecords(random);
    ReadOptions options;
    options.limit = 10;
    EXPECT_TRUE(IsRefusal(Read(bytes, options)))
        << Detect(bytes) << ": " << absl::BytesToHexString(bytes.substr(0, 96));
  }
}

TEST(RandomTraces, AreDetectedInEachFormatThatWeWrite) {
  Random random(4);
  for (int trial = 0; trial < kTrials / 10; ++trial) {
    const Trace trace = Loaded(
        absl::StrJoin(RandomList(random, 2 + SkewedBelow(random, 500)), "\n"));
    for (const char* format : {"pages", "memsim", "load-store", "lackey", "din",
                               "pinatrace", "csv", "oracle-general"})
      EXPECT_TRUE(Read(Saved(trace, format)) == Brief(trace))
          << format << ": " << Brief(trace).substr(0, 80);
  }
}

}  // namespace
}  // namespace pagesim
