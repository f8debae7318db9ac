#include <gtest/gtest.h>

#include "base/status.h"
#include "tests/trace/reading.h"
#include "trace/background_sink.h"
#include "trace/io/read_ahead.h"
#include "trace/summary/stretch_reader.h"

namespace pagesim {
namespace {

struct CountingSink final : AccessSink {
  absl::Status Consume(std::span<const Access> accesses) override {
    for (const Access& access : accesses)
      in_order &= Number(access.page) == seen++;
    return seen > room ? Error("full") : absl::OkStatus();
  }
  uint64_t room = UINT64_MAX;
  uint64_t seen = 0;
  bool in_order = true;
};

absl::Status Feed(CountingSink& sink, uint64_t count) {
  BackgroundSink background(sink, [&] { return sink.seen > 65'000; });
  std::vector<Access> batch(1000);
  for (uint64_t page = 0; page < count;) {
    for (Access& access : batch) access.page = VirtualPage{page++};
    PAGESIM_RETURN_IF_ERROR(background.Consume(batch));
  }
  return background.Finish();
}

TEST(BackgroundSink, PassesEverythingOnInOrder) {
  for (const uint64_t count : {1000U, 67'000U, 500'000U}) {
    CountingSink sink;
    EXPECT_TRUE(Feed(sink, count).ok());
    EXPECT_TRUE(sink.in_order);
    EXPECT_EQ(sink.seen, count);
  }
}

TEST(BackgroundSink, GivesTheSinksErrorHoweverLate) {
  for (const uint64_t room : {10U, 100'000U, 499'999U}) {
    CountingSink sink;
    sink.room = room;
    EXPECT_EQ(Feed(sink, 500'000).message(), "full");
  }
}

TEST(ReadAhead, GivesTheSameBytesOrCanBeDroppedEarly) {
  std::string bytes;
  for (int i = 0; i < 9000; ++i) bytes += std::to_string(i);
  for (const size_t wanted : {size_t{1}, bytes.size() + 1}) {
    Input input(ReadAhead(Input(InChunks(bytes, 97))));
    ASSERT_TRUE(input.Want(wanted).ok());
    EXPECT_EQ(input.buffered().substr(0, wanted), bytes.substr(0, wanted));
  }
}

// There are more packs than the helper has buffers.
TEST(Threads, AHelperUnpacksTheSameReferences) {
  std::string text = "p map 0-999\n";
  for (int line = 0; line < 700'000; ++line) {
    absl::StrAppend(&text, line % 7 == 0 ? "p write " : "p read ", line / 1000,
                    "-", line / 1000 + 8, "\n");
  }
  const Trace plain = Loaded("p read-file f 0\n" + text);
  ReadOptions options;
  options.may_stay_packed = true;
  const Trace packed = Loaded(Saved(plain, "native"), options);
  ASSERT_NE(packed.summaries(), nullptr);
  ASSERT_GT(packed.summaries()->packs.size(), 5U);
  StretchReader reader(*packed.summaries(), /*has_spare_core=*/true);
  for (Position at = 0; at < plain.references().size(); at += 4001) {
    ASSERT_NE(reader.LongAt(at), nullptr);
    const Summary& stretch = *reader.ShortAt(at);
    ASSERT_EQ(reader.References()[at - stretch.start], plain.references()[at]);
  }
}

}  // namespace
}  // namespace pagesim
