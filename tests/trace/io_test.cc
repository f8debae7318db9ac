#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <charconv>
#include <map>

#include "absl/strings/str_cat.h"
#include "base/random.h"
#include "tests/trace/reading.h"
#include "trace/text/line_ends.h"
#include "trace/text/quick_numbers.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class EveryArchive : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Codecs, EveryArchive,
                         testing::Values(".gz", ".xz", ".zst"));

TEST_P(EveryArchive, ConcatenatedReadsWhole) {
  const std::string bytes = Packed("1\n2", GetParam()) +
                            Packed("", GetParam()) +
                            Packed("0\n3\n", GetParam());
  for (const size_t chunk : {1U, 5U, 1000U})
    EXPECT_EQ(Read(bytes, {}, chunk), "1 14 3");
}

TEST_P(EveryArchive, CutAnywhereIsRefused) {
  const std::string first = Packed("1\n2\n3\n", GetParam());
  const std::string both = first + first;
  for (size_t length = 6; length < both.size(); ++length) {
    if (length == first.size()) continue;
    EXPECT_THAT(Read(both.substr(0, length)), HasSubstr("error: byte "))
        << length;
  }
}

TEST_P(EveryArchive, DamageAndTrailingRubbishAreRefused) {
  std::string text;
  for (int i = 0; i < 30'000; ++i)
    absl::StrAppend(&text, i * 7919 % 10007, "\n");
  std::string bytes = Packed(text, GetParam());
  EXPECT_EQ(Loaded(bytes).references().size(), 30'000U);
  EXPECT_THAT(Read(bytes + "4\n5\n6\n7\n8\n9\n10\n"),
              HasSubstr("error: byte "));
  bytes[bytes.size() / 2] ^= 1;
  EXPECT_THAT(Read(bytes), HasSubstr("error: "));
}

TEST(Zstd, AWindowAboveTheLimitIsRefused) {
  EXPECT_THAT(Read(std::string("\x28\xb5\x2f\xfd\x00\xb0\x01\x00\x00", 9)),
              HasSubstr("limit of 2 GiB"));
}

TEST(Utf16, CutOffIsRefused) {
  EXPECT_THAT(Read(std::string("\xff\xfe"
                               "1\0 \0"
                               "2",
                               7)),
              HasSubstr("byte 6: the UTF-16 text is cut off"));
}

std::string RandomText(Random& random, absl::string_view alphabet,
                       size_t size) {
  std::string text(size, ' ');
  for (char& c : text)
    c = random.Below(40) == 0 ? static_cast<char>(random.Below(256))
                              : alphabet[random.Below(alphabet.size())];
  return text;
}

TEST(FindLineEnds, AgreesWithThePlainLoop) {
  Random random(1);
  for (size_t size = 0; size < 300; ++size) {
    const std::string text =
        RandomText(random, size % 2 == 0 ? "\n\r" : "abcdefgh\n\r",
                   size + Input::kPadding);
    std::vector<uint32_t> expected;
    for (uint32_t at = 0; at < size; ++at) {
      if (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n'))
        expected.push_back(at);
    }
    std::vector<uint32_t> ends(size + 64);
    ends.resize(FindLineEnds(text.data(), size, ends.data()));
    ASSERT_EQ(ends, expected);
  }
}

TEST(QuickNumbers, AgreeWithFromChars) {
  Random random(2);
  for (int trial = 0; trial < 40'000; ++trial) {
    const bool is_hex = trial % 2 == 0;
    const std::string text = RandomText(
        random, is_hex ? "0123456789abcdefABCDEF" : "00112345678899", 48);
    const absl::string_view digits(text.data(), random.Below(is_hex ? 17 : 23));
    uint64_t expected = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(),
                                              expected, is_hex ? 16 : 10);
    uint64_t value = 0;
    const bool taken =
        is_hex ? QuickHex(digits, value) : QuickDecimal(digits, value);
    ASSERT_EQ(taken, error == std::errc() && end == digits.end()) << digits;
    ASSERT_TRUE(!taken || value == expected) << digits;
  }
}

TEST(SpillBuffer, KeepsEveryByteAcrossItsStepsAndSpills) {
  SpillBuffer store(size_t{3} << 20);
  std::string all;
  for (char fill = 0; fill < 30; ++fill) {
    const std::string piece(300'001, fill);
    all += piece;
    ASSERT_TRUE(store.Append(piece).ok());
  }
  EXPECT_TRUE(std::move(store).Finish().value().bytes() == all);
}

// Low pages come first, so that they must move from the array to the table.
TEST(TraceBuilder, NumbersPagesInOrderOfAppearanceInMemoryAndSpilled) {
  Random random(3);
  std::vector<Access> accesses(30'000);
  for (size_t i = 0; i < accesses.size(); ++i) {
    const bool mixed = i / 1000 % 2 == 1;
    accesses[i] = {
        VirtualPage{random.Below(3000) << (mixed ? random.Below(4) * 15 : 0)},
        static_cast<ProcessId>(mixed ? random.Below(2) : 0),
        random.Below(2) == 0};
  }
  for (const size_t memory : {4096U, 1U << 20}) {
    TraceBuilder builder{SpillBuffer(memory)};
    ASSERT_TRUE(builder.Consume(accesses).ok());
    const Trace trace = std::move(builder).Finish({}).value();
    ASSERT_EQ(trace.references().size(), accesses.size());
    std::map<std::pair<VirtualPage, ProcessId>, size_t> ids;
    for (size_t i = 0; i < accesses.size(); ++i) {
      ASSERT_EQ(trace.AccessAt(i), accesses[i]);
      ASSERT_EQ(
          Index(trace.references()[i].page()),
          ids.try_emplace({accesses[i].page, accesses[i].process}, ids.size())
              .first->second);
    }
  }
}

class Endless final : public ByteSource {
 public:
  explicit Endless(std::string pattern) : pattern_(std::move(pattern)) {}
  absl::StatusOr<size_t> Read(std::span<char> into) override {
    return pattern_.copy(into.data(), into.size() / 2 * 2);
  }

 private:
  std::string pattern_;
};

TEST(Limit, StopsReadingAnEndlessStream) {
  ReadOptions options;
  options.limit = 100'000;
  EXPECT_EQ(LoadTrace(std::make_unique<Endless>("1\n2\n3\n4\n"), options)
                .value()
                .trace.references()
                .size(),
            100'000U);
}

}  // namespace
}  // namespace pagesim
