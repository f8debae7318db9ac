#include "trace/pieces.h"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <map>

#include "base/bytes.h"
#include "base/random.h"
#include "host/descriptor.h"
#include "tests/trace/reading.h"

namespace pagesim {
namespace {

Descriptor FileHolding(const std::string& bytes) {
  Descriptor file(memfd_create("trace", 0));
  EXPECT_TRUE(WriteAll(file.get(), bytes));
  lseek(file.get(), 0, SEEK_SET);
  return file;
}

std::string OracleRecords(const std::vector<uint64_t>& ids) {
  std::string bytes;
  for (const uint64_t id : ids) {
    AppendBytes(bytes, uint32_t{1});
    AppendBytes(bytes, id);
    AppendBytes(bytes, uint32_t{1});
    AppendBytes(bytes, int64_t{-1});
  }
  return bytes;
}

absl::StatusOr<Trace> InPieces(const std::string& bytes, ReadOptions options,
                               uint64_t records_in_piece) {
  options.threads = 3;
  return ReadInPieces(*FindFormat(options.format).value(),
                      FileHolding(bytes).get(), options, records_in_piece);
}

// Stretches of low ids, of high ones and of both, as each is looked up its own
// way.
std::vector<uint64_t> MixedIds(Random& random, size_t count) {
  std::vector<uint64_t> ids;
  uint64_t high_share = 0;
  while (ids.size() < count) {
    if (random.Below(600) == 0) high_share = random.Below(3);
    const uint64_t id = random.Below(1 + ids.size() / 3);
    ids.push_back(random.Below(2) < high_share ? id << 40 : id);
  }
  return ids;
}

TEST(Pieces, NumberPagesInOrderOfFirstAppearance) {
  Random random(1);
  for (const uint64_t records_in_piece : {37U, 500U, 1500U, 6000U, 7000U}) {
    const std::vector<uint64_t> ids = MixedIds(random, 6000);
    const Trace trace =
        InPieces(OracleRecords(ids), As("oracle-general"), records_in_piece)
            .value();
    ASSERT_EQ(trace.references().size(), ids.size());
    std::map<uint64_t, size_t> numbers;
    for (size_t at = 0; at < ids.size(); ++at) {
      ASSERT_EQ(Index(trace.references()[at].page()),
                numbers.try_emplace(ids[at], numbers.size()).first->second);
      ASSERT_EQ(Number(trace.AccessAt(at).page), ids[at]);
    }
    EXPECT_EQ(trace.pages().size(), numbers.size());
  }
}

TEST(Pieces, KeepTheWritesAndLabelsOfRecordsWithManyReferences) {
  Random random(2);
  std::string bytes;
  for (int word = 0; word < 8 * 900; ++word)
    AppendBytes(bytes,
                word % 8 == 1 ? 0 : random.Below(3) * random.Below(1U << 20));
  ReadOptions options = As("champsim");
  options.page_size = 1024;
  const Trace trace = InPieces(bytes, options, 100).value();
  EXPECT_EQ(Brief(trace), Read(bytes, options));
  EXPECT_GT(trace.CountWrites(), 0U);
  EXPECT_TRUE(trace.labels().from_addresses);
  EXPECT_EQ(trace.labels().page_size, 1024U);
}

TEST(Pieces, GiveTheFirstErrorWithItsPlaceInTheFile) {
  std::vector<uint64_t> ids(1000, 7);
  ReadOptions options = As("oracle-general");
  options.largest_page = VirtualPage{255};
  EXPECT_EQ(
      InPieces(OracleRecords(ids) + "cut", options, 100).status().message(),
      "byte 24000: the last record is cut off after 3 of its 24 bytes");
  ids[499] = 256;
  ids[500] = ids[900] = 512;
  EXPECT_EQ(InPieces(OracleRecords(ids), options, 100).status().message(),
            "byte 11976: page 0x100 needs 9 bits, and the page table takes 8; "
            "give a larger --page-table, or leave that flag out");
}

TEST(Pieces, AreChosenOnlyWhereOrderDoesNotMatter) {
  const Format& format = *FindFormat("oracle-general").value();
  const std::string bytes =
      OracleRecords(std::vector<uint64_t>(kRecordsInPiece + 1));
  const Input file(FromDescriptor(FileHolding(bytes).Release()));
  ReadOptions options;
  options.threads = 2;
  EXPECT_TRUE(SuitsPieces(format, file, options));
  EXPECT_FALSE(SuitsPieces(format, Input(FromString(bytes)), options));
  EXPECT_FALSE(SuitsPieces(*FindFormat("pages").value(), file, options));

  ReadOptions limited = options;
  limited.limit = 5;
  EXPECT_FALSE(SuitsPieces(format, file, limited));
  options.on_weight = [](PageAddress /*address*/, Weight /*weight*/) {};
  EXPECT_FALSE(SuitsPieces(format, file, options));
}

}  // namespace
}  // namespace pagesim
