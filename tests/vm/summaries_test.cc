// A replay from summaries must count exactly what one without them does.

#include <gmock/gmock.h>

#include "base/random.h"
#include "tests/sanitized.h"
#include "tests/trace/reading.h"
#include "tests/vm/local_program.h"
#include "tests/vm/running.h"
#include "trace/summary/stretch_reader.h"
#include "trace/summary/summariser.h"

namespace pagesim {
namespace {

RunCounts RunOnSummaries(const Trace& trace, const RunConfig& config,
                         const SimulationOptions& options) {
  SharedReferences shared(trace);
  shared.AllowSummaries();
  PAGESIM_CHECK(shared.Prepare(config, 2).ok());
  return Replay(trace, shared, config, {options}).value();
}

void ExpectSameCounts(const RunCounts& a, const RunCounts& b) {
  EXPECT_EQ(a.paging, b.paging);
  EXPECT_EQ(a.machine, b.machine);
  EXPECT_EQ(a.vmstat, b.vmstat);
  EXPECT_EQ(a.spaces, b.spaces);
  EXPECT_EQ(a.kernel, b.kernel);
  EXPECT_EQ(a.by_process, b.by_process);
  EXPECT_DOUBLE_EQ(a.nanoseconds, b.nanoseconds);
}

SimulationOptions RandomOptions(Random& random) {
  SimulationOptions options;
  options.warmup = random.Below(3) == 0 ? random.Below(40'000) : 0;
  options.counts_by_process = random.Below(12) == 0;
  MachineConfig& machine = *options.machine;
  constexpr std::array<TlbConfig, 6> kTlbs = {
      {{}, {}, {8, 2}, {64, 64}, {48, 6}, {64, 4, TlbPolicy::kFifo}}};
  machine.tlb = kTlbs[random.Below(kTlbs.size())];
  if (random.Below(5) == 0) machine.tlb2 = {256, 4, TlbPolicy::kRandom};
  if (random.Below(6) == 0) machine.walk_cache = 2;
  machine.has_stale_accessed_bits = random.Below(10) == 0;
  machine.flushes_on_switch = random.Below(12) == 0;
  if (random.Below(4) == 0) options.machine.reset();
  return options;
}

RunConfig RandomConfig(const std::string& policy, Random& random) {
  const uint64_t frames =
      random.Below(5) == 0 ? 2 + random.Below(130) : 130 + random.Below(400);
  const uint64_t lookahead =
      random.Below(2) == 0 ? 0 : frames - 1 - random.Below(frames / 2);
  RunConfig config = Config(policy, frames, lookahead, random.Below(100));
  if (random.Below(8) == 0) config.watermarks = {frames / 16, frames / 8};
  if (random.Below(6) == 0)
    config.kernel = *KernelModel::Parse(
        random.Below(2) == 0 ? "debian:kmem=0" : "debian:kmem=0:swap=0");
  return config;
}

class FromSummaries : public testing::TestWithParam<uint64_t> {};

TEST_P(FromSummaries, EveryPolicyCountsTheSame) {
  const bool has_events = GetParam() % 3 != 0;
  const Trace trace = Loaded(LocalProgram(GetParam(), has_events));
  ASSERT_TRUE(HasLocality(trace.references(), trace.pages().size()));
  Random random(GetParam());
  const std::string saved = Saved(trace, "native");
  std::vector<std::string> policies = PolicyNames();
  policies.insert(policies.end(), {"mglru:access=read", "opt", "opt", "lru",
                                   "aging:tick=1500", "nru:tick=900"});
  for (const std::string& policy : policies) {
    for (int trial = 0; trial < (kIsSanitized ? 1 : 4); ++trial) {
      const RunConfig config = RandomConfig(policy, random);
      const SimulationOptions options = RandomOptions(random);
      if (!config.Validate().ok()) continue;
      SCOPED_TRACE(absl::StrCat(config.Key(), ", trial ", trial));
      const Trace opened = OpenedAsByRun(saved);
      ASSERT_EQ(opened.summaries() != nullptr, has_events);
      ExpectSameCounts(RunOnSummaries(opened, config, options),
                       RunOn(trace, config, options));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, FromSummaries,
                         testing::Range<uint64_t>(0, kIsSanitized ? 2 : 6));

TEST(Summaries, ALimitEndsThemAnywhere) {
  const std::string text = LocalProgram(1, true);
  const Trace whole = Loaded(text);
  for (const uint64_t limit : {1U, 777U, 50'001U}) {
    ReadOptions options;
    options.limit = limit;
    for (const char* policy : {"lru", "opt", "lfu"}) {
      const Trace packed = OpenedAsByRun(Saved(whole, "native"), limit);
      ASSERT_EQ(packed.references().size(), limit);
      ExpectSameCounts(RunOnSummaries(packed, Config(policy, 150), {}),
                       RunOn(Loaded(text, options), Config(policy, 150), {}));
    }
  }
}

// It has a part with no locality, and several packs.
TEST(Summaries, SayWhatTheirStretchesHold) {
  Random random(7);
  Sequence references;
  constexpr size_t kPages = 5000;
  for (size_t at = 0; at < (kIsSanitized ? 100'000 : 2'200'000); ++at) {
    const uint64_t page = at / 30'000 == 2
                              ? random.Below(kPages)
                              : at / 3000 % 4000 + random.Below(20);
    references.emplace_back(static_cast<PageId>(page), random.Below(50) == 0);
  }
  const Summaries summaries = Summarise(references, kPages, 2, [] {}).value();
  const auto check = [&](const Summary& stretch) {
    std::vector<PageId> firsts;
    std::map<PageId, std::tuple<Position, bool, unsigned>> uses;
    for (Position at = stretch.start; at < stretch.end; ++at) {
      auto& [last, is_written, count] = uses[references[at].page()];
      if (count++ == 0) firsts.push_back(references[at].page());
      last = at;
      is_written |= references[at].is_write();
    }
    ASSERT_EQ(stretch.pages, firsts.size());
    Position previous = stretch.start;
    for (size_t i = 0; i < stretch.pages; ++i) {
      const auto [last, is_written, count] = uses.at(stretch.LastUse(i).page());
      ASSERT_EQ(stretch.FirstUse(i), Reference(firsts[i], false));
      ASSERT_EQ(stretch.LastUse(i).is_write(), is_written);
      ASSERT_EQ(stretch.Uses(i), std::min(count, 3U));
      ASSERT_LE(std::exchange(previous, last + 1), last);
    }
  };
  StretchReader reader(summaries);
  for (Position at = 0; at < references.size(); at = reader.ShortAt(at)->end) {
    if (reader.LongAt(at)->start == at) check(*reader.LongAt(at));
    check(*reader.ShortAt(at));
  }
}

TEST(Summaries, AreNotMadeWithoutLocality) {
  Random random(1);
  Sequence references;
  for (int at = 0; at < 100'000; ++at)
    references.emplace_back(static_cast<PageId>(random.Below(100)), false);
  EXPECT_FALSE(HasLocality(references, 100));
}

TEST(Summaries, UnpackToTheSameTrace) {
  const Trace trace = Loaded(LocalProgram(2, true));
  const Trace packed = OpenedAsByRun(Saved(trace, "native"));
  EXPECT_EQ(packed.FirstUses(), trace.FirstUses());
  EXPECT_EQ(packed.most_live_pages(), trace.most_live_pages());
  ASSERT_TRUE(packed.Unpack().ok());
  EXPECT_TRUE(std::ranges::equal(packed.references(), trace.references()));
}

// Checksums stop an accident, so this is for a file that another program wrote.
TEST(Summaries, ThatDoNotFitTogetherAreRefusedAndNeverOverrun) {
  const Trace trace = Loaded(LocalProgram(3, false));
  const Summaries sound =
      Summarise(trace.references(), trace.pages().size(), 1, [] {}).value();
  Random random(3);
  int refused = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::string bytes(sound.packs[0].summaries);
    for (int i = 0; i < 5; ++i)
      bytes[random.Below(bytes.size())] = static_cast<char>(random.Below(256));
    Summaries damaged{{}, sound.packs, sound.pages, sound.plain};
    damaged.packs[0].summaries = bytes;
    StretchReader reader(damaged);
    for (Position at = 0; at < damaged.end() && reader.LongAt(at) != nullptr &&
                          reader.ShortAt(at) != nullptr;) {
      const Summary& stretch = *reader.ShortAt(at);
      for (size_t i = 0; i < stretch.pages; ++i)
        ASSERT_LT(Index(stretch.LastUse(i).page()), sound.pages);
      at = stretch.end;
    }
    refused += reader.status().ok() ? 0 : 1;
  }
  EXPECT_GT(refused, 50);
}

}  // namespace
}  // namespace pagesim
