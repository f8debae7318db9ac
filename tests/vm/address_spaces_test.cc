// Events, from a stream through to a run's counts.

#include <gtest/gtest.h>

#include <deque>
#include <map>

#include "tests/trace/programs.h"
#include "tests/vm/running.h"
#include "trace/interleave.h"

namespace pagesim {
namespace {

// A FIFO machine that keeps everything in each page's own record, and applies
// an event to one page at a time.
class NaiveSpaces {
 public:
  explicit NaiveSpaces(size_t frames) : frames_(frames) {}

  void operator()(const Access& access) {
    SpaceCounts& own = counts[Index(access.process)];
    const auto found =
        pages_.find({Index(access.process), Number(access.page)});
    if (found == pages_.end()) return static_cast<void>(++own.violations);
    Page& page = *found->second;
    if (std::ranges::count(resident_, &page) == 0) Load(page);
    page.is_used = true;
    page.is_dirty |= access.is_write && page.is_writable;
    if (!access.is_write || page.is_writable) return;
    ++own.violations;
    ++own.read_only_violations;
  }

  void operator()(const Event& event) {
    using enum Event::Kind;
    const size_t process = Index(event.process);
    const uint64_t last = std::min<uint64_t>(event.last, 99);
    for (uint64_t at = event.first; event.kind == kMove && at <= last; ++at)
      Unmap({process, at - event.first + event.to});
    for (uint64_t at = event.first; at <= last; ++at) {
      const Key key = {process, at};
      if (event.kind == kMap || event.kind == kUnmap || event.kind == kExit)
        Unmap(key);
      if (event.kind == kMap)
        pages_[key] = std::make_unique<Page>(
            Page{process, event.backing, event.is_writable});
      if (!pages_.contains(key)) continue;
      if (event.kind == kProtect) pages_[key]->is_writable = event.is_writable;
      if (event.kind == kDiscard) Free(*pages_[key]);
      if (event.kind == kMove)
        pages_[{process, at - event.first + event.to}] =
            std::move(pages_.extract(key).mapped());
    }
  }

  size_t SwapSlots() const {
    return static_cast<size_t>(std::ranges::count_if(
        pages_, [](const auto& entry) { return entry.second->is_in_swap; }));
  }

  std::array<SpaceCounts, 2> counts;
  uint64_t evictions = 0;
  uint64_t peak = 0;

 private:
  using Key = std::pair<size_t, uint64_t>;

  struct Page {
    size_t process;
    Backing backing;
    bool is_writable;
    bool is_used = false;
    bool is_dirty = false;
    bool is_in_swap = false;
  };

  void Load(Page& page) {
    if (resident_.size() == frames_) {
      Page& victim = *resident_.front();
      resident_.pop_front();
      ++evictions;
      if (std::exchange(victim.is_dirty, false)) {
        victim.is_in_swap = victim.backing != Backing::kFile;
        ++(victim.is_in_swap ? counts[victim.process].swap_outs
                             : counts[victim.process].file_writes);
      }
    }
    resident_.push_back(&page);
    SpaceCounts& own = counts[page.process];
    uint64_t& first_loads =
        page.backing == Backing::kAnonymous ? own.zero_fills : own.file_reads;
    ++(page.is_in_swap ? own.swap_ins : first_loads);
    peak = std::max(peak, resident_.size());
    own.peak_resident_pages = std::max(
        own.peak_resident_pages, static_cast<uint64_t>(std::ranges::count(
                                     resident_, page.process, &Page::process)));
  }

  void Free(Page& page) {
    SpaceCounts& own = counts[page.process];
    own.freed_pages += page.is_used ? 1 : 0;
    own.freed_frames += std::erase(resident_, &page);
    own.file_writes += page.is_dirty && page.backing == Backing::kFile ? 1 : 0;
    page = {page.process, page.backing, page.is_writable};
  }

  void Unmap(Key key) {
    if (pages_.contains(key)) Free(*pages_.extract(key).mapped());
  }

  size_t frames_;
  std::map<Key, std::unique_ptr<Page>> pages_;
  std::deque<Page*> resident_;
};

TEST(AddressSpaces, CountAsAMachineThatLooksAtEveryPage) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Program program = RandomProgram(seed, 600);
    const RunConfig config = Config("fifo", 1 + seed % 15);
    NaiveSpaces naive(config.frames);
    for (const Action& action : program) std::visit(naive, action);

    SimulationOptions options = {.counts_by_process = true};
    if (seed % 2 == 0) options.machine.reset();
    const RunCounts run = RunOn(TraceOf(program), config, options);
    EXPECT_EQ(run.by_process[0].spaces, naive.counts[0]);
    EXPECT_EQ(run.by_process[1].spaces, naive.counts[1]);
    EXPECT_EQ(run.paging.evictions, naive.evictions);
    const SpaceCounts total = run.spaces.value();
    EXPECT_EQ(total.peak_resident_pages, naive.peak);
    EXPECT_EQ(total.zero_fills + total.swap_ins + total.file_reads,
              run.paging.loads());
    EXPECT_EQ(total.swap_outs + total.file_writes, run.paging.writebacks);
    EXPECT_EQ(run.by_process[0].writebacks + run.by_process[1].writebacks,
              run.paging.writebacks);
    if (!run.machine) continue;
    EXPECT_EQ(run.machine->swap_slots, naive.SwapSlots());
    EXPECT_DOUBLE_EQ(
        run.stall_nanoseconds,
        static_cast<double>(1'000 * total.zero_fills +
                            100'000 * (total.swap_ins + total.file_reads +
                                       run.paging.writebacks)));
  }
}

TEST(AddressSpaces, KeepTheirBooksWithEveryPolicyPredictorAndShare) {
  uint64_t seed = 0;
  for (const std::string& policy : PolicyNames()) {
    for (int trial = 0; trial < 8; ++trial) {
      const Trace trace = TraceOf(RandomProgram(++seed, 400));
      RunConfig config = WithFullerQueue(Config(policy, 10, seed % 4, seed));
      if (!config.Validate().ok()) config = Config(policy, 10, seed % 4, seed);
      if (!config.watermarks) config.shares = 1 + seed / 4 % 2;
      SCOPED_TRACE(config.Key());
      const RunCounts run = RunOn(trace, config, {.warmup = seed % 3 * 20});
      const RunCounts bare =
          RunOn(trace, config, {.machine = {}, .warmup = seed % 3 * 20});
      const SpaceCounts total = run.spaces.value();
      EXPECT_EQ(total, bare.spaces);
      EXPECT_EQ(total.zero_fills + total.swap_ins + total.file_reads,
                run.paging.loads());
      EXPECT_EQ(total.swap_outs + total.file_writes, run.paging.writebacks);
      EXPECT_LE(total.peak_resident_pages, 10U);
    }
  }
}

// The second sweep is of new pages at the same addresses.
TEST(AddressSpaces, LetAPredictorFindTheNewPageAtAnAddress) {
  Program program;
  for (int sweep = 0; sweep < 2; ++sweep) {
    program.emplace_back(Event{.last = 99});
    for (uint64_t page = 0; page < 100; ++page)
      program.emplace_back(Access{VirtualPage{page}});
  }
  RunConfig config = Config("lru", 20, 4);
  config.predictor = PredictorChoice::Parse("stride").value();
  config.prefetch = true;
  // It takes three pages to see a stride.
  EXPECT_EQ(RunOn(TraceOf(program), config, {}).paging.faults, 2U * 3);
}

// Whether the trace goes on to use a freed address must not change what is
// loaded before then.
TEST(AddressSpaces, ShowAPredictorNothingOfTheFuture) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 12 : 200); ++seed) {
    Program program = seed % 2 == 0 ? RandomProgram(seed, 300)
                                    : RandomSharingProgram(seed, 300);
    const Trace whole = SharingTraceOf(program);
    program.resize(150);
    const Trace start = SharingTraceOf(program);
    RunConfig config = Config("lru", 4, 2);
    config.predictor =
        PredictorChoice::Parse(seed % 4 < 2 ? "stride" : "readahead").value();
    config.prefetch = true;
    const auto loads = [&](const Trace& trace) {
      SharedReferences shared(trace);
      Simulation run = Simulation::Make(shared, config, {}).value();
      run.ServeUntil(start.references().size());
      return run.kernel().counts().loads();
    };
    EXPECT_EQ(loads(start), loads(whole)) << seed;
  }
}

TEST(AddressSpaces, InAMixEachProcessKeepsItsOwn) {
  const Trace with = TraceOf(RandomProgram(1, 500));
  const std::vector<Access> accesses = {{VirtualPage{1}},
                                        {VirtualPage{500}, {}, true}};
  const Trace without(accesses);
  const std::vector<NamedTrace> programs = {
      {"x", &without}, {"y", &with}, {"z", &with}};
  const SimulationOptions options = {.counts_by_process = true};
  const RunCounts mix = RunOn(Interleave(programs, 3, UINT64_MAX).value(),
                              Config("lru", 999), options);
  const RunCounts alone = RunOn(with, Config("lru", 999), options);
  EXPECT_EQ(mix.by_process[0].spaces,
            (SpaceCounts{.zero_fills = 2, .peak_resident_pages = 2}));
  for (size_t process = 0; process < 4; ++process)
    EXPECT_EQ(mix.by_process[1 + process].spaces,
              alone.by_process[process % 2].spaces);
}

}  // namespace
}  // namespace pagesim
