#include "replacement/policies/aging.h"

#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveAging : NaivePolicy {
  void OnLoad(PageId page) override {
    counters[page] = Arg("load-bit") << (Arg("bits") - 1);
  }
  PageId Victim() override {
    return std::ranges::min(Candidates(), {},
                            [&](const Candidate& one) {
                              return std::pair(counters[one.page], one.loaded);
                            })
        .page;
  }
  void AfterRequest() override {
    if ((now + 1) % ArgOrFrames("tick") != 0) return;
    for (Candidate& one : memory) {
      counters[one.page] =
          counters[one.page] / 2 + (std::exchange(one.accessed, false)
                                        ? size_t{1} << (Arg("bits") - 1)
                                        : 0);
    }
  }
  std::map<PageId, size_t> counters;
};

TEST(Aging, EqualsItsDefinition) {
  ExpectSameAs<NaiveAging>({"aging", "aging:tick=5:bits=3:load-bit=0"});
}

TEST(Aging, IsLruWithATickForEveryRequest) {
  const Sequence sequence = RandomSequence(1, 64, 9);
  EXPECT_EQ(CountsOf(sequence, Config("aging:tick=1:bits=64", 4)).faults,
            CountsOf(sequence, Config("lru", 4)).faults);
}

TEST(Aging, TicksByTheFramesEvenIfThereAreFewerPages) {
  // Each of three ticks reads the three pages.
  EXPECT_EQ(CountsOf(Loop(3, 24), Config("aging", 8)).frames_scanned, 3U * 3);
}

struct NoKernel final : EvictionHints, PageWriter {
  void WriteBack(PageId /*page*/, FrameId /*frame*/) override {}
  void MayEvictSoon(std::span<const FrameId> /*soon*/,
                    std::span<const FrameId> /*later*/) const override {}
};

TEST(Aging, SolvesTanenbaumsExercise) {
  Memory memory{FrameTable(4, 4)};
  FrameTable& frames = memory.frames;
  Window window({}, frames.residency(), {});
  NoKernel kernel;
  Aging aging({frames, FrameBits(memory, kernel),
               WindowView(frames, window, false), kernel, 4,
               Config("aging:load-bit=0", 4).policy.arguments, 1});
  for (uint32_t page = 0; page < 4; ++page) {
    frames.Fill(frames.TakeFree(), PageId{page});
    aging.OnLoad(FrameId{page});
  }
  for (const char* row :
       {"0111", "1011", "1010", "1101", "0010", "1010", "1100", "0001"}) {
    for (uint32_t frame = 0; frame < 4; ++frame) {
      if (row[frame] == '1') frames.FlagsOf(FrameId{frame}).MarkUsed(false);
    }
    aging.OnTick();
  }
  EXPECT_EQ(aging.counter(FrameId{0}), 0b01101110U);
  EXPECT_EQ(aging.counter(FrameId{1}), 0b01001001U);
  EXPECT_EQ(aging.counter(FrameId{2}), 0b00110111U);
  EXPECT_EQ(aging.counter(FrameId{3}), 0b10001011U);
  EXPECT_EQ(aging.ChooseVictim(), FrameId{2});
}

}  // namespace
}  // namespace pagesim
