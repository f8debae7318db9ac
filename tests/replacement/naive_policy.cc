#include "tests/replacement/naive_policy.h"

#include <array>
#include <numeric>

#include "base/random.h"
#include "tests/trace/programs.h"
#include "vm/simulation.h"

namespace pagesim {
namespace {

constexpr TlbConfig kTlb = {.entries = 6, .ways = 3};

class NaivePager final : PredictedPages {
 public:
  NaivePager(const Sequence& sequence, const Frees& frees,
             const RunConfig& config, NaivePolicy& policy)
      : sequence_(sequence),
        frees_(frees),
        config_(config.Effective()),
        policy_(policy),
        pages_(NumberedPages(PagesOf(sequence))),
        predictor_(config_.prefetch || !config_.predictor.is_oracle()
                       ? PredictorFor(config_, sequence, pages_)
                       : nullptr) {
    policy.config = config;
    policy.sequence = &sequence;
    policy.k = config.frames;
    policy.memory.resize(config.frames);
    free_.resize(config.frames);
    std::iota(free_.begin(), free_.end(), 0);
  }

  std::vector<PageId> Step() {
    const Reference request = sequence_[policy_.now];
    for (const PageId page : FreedAt(frees_, policy_.now)) Free(page);
    MoveWindow(request.page());
    if (IsLow()) {
      while (free_.size() <= config_.watermarks->high &&
             !policy_.Candidates().empty()) {
        Evict();
        while (config_.policy.is_model_of_linux() && policy_.EvictsAnother())
          Evict();
      }
    }
    const bool is_hit = policy_.IsResident(request.page());
    if (!is_hit) Load(request.page());
    Translate(request.page());
    Candidate& held = policy_.Of(request.page());
    held.accessed = true;
    held.dirty |= request.is_write();
    held.last_use = ++events_;
    is_hit ? policy_.OnHit(held.page) : policy_.OnLoad(held.page);
    policy_.counts.faults += is_hit ? 0 : 1;
    policy_.counts.used_prefetches += unused_.erase(request.page());
    if (config_.prefetch) Prefetch();
    policy_.AfterRequest();
    policy_.counts.references = ++policy_.now;

    std::vector<PageId> pages(config_.frames);
    std::ranges::transform(policy_.memory, pages.begin(), &Candidate::page);
    return pages;
  }

  uint64_t tlb_misses() const { return tlb_misses_; }

  // Does what an event does to the pages that it lists.
  void Apply(const Event& event, std::span<const PageId> pages) {
    for (const PageId page : pages) {
      if (IsResident(page) && std::exchange(policy_.Of(page).dirty, false) &&
          (event.kind == Event::Kind::kSync ||
           event.kind == Event::Kind::kUncache)) {
        ++policy_.counts.writebacks;
        ++policy_.counts.early_writebacks;
      }
      if (event.frees_its_pages()) Free(page);
    }
  }

 private:
  // kTlb, under LRU. Eviction and clearing an accessed bit drop an entry.
  void Translate(PageId page) {
    Line& set = tlb_[Index(page) % tlb_.size()];
    std::erase_if(set, [&](PageId cached) {
      return !IsResident(cached) || !policy_.Of(cached).accessed;
    });
    if (!Take(set, page)) ++tlb_misses_;
    set.push_back(page);
    if (set.size() > kTlb.ways) Pop(set);
  }

  void Add(PageId page) override {
    if (!queued_.contains(page) && !IsResident(page) && !freed_.contains(page))
      waiting_.push_back(page);
    queued_.insert(page);
  }
  void Remove(PageId page) override {
    queued_.erase(queued_.find(page));
    if (!queued_.contains(page)) Take(waiting_, page);
  }
  bool IsResident(PageId page) const override {
    return policy_.IsResident(page);
  }

  void MoveWindow(PageId present) {
    const Position now = policy_.now;
    if (predictor_) {
      Add(present);
      predictor_->Advance(present, *this);
      if (now > 0) Remove(sequence_[now - 1].page());
      policy_.window = {queued_.begin(), queued_.end()};
    } else if (config_.lookahead.size > 0 && policy_.SeesRestOfBlock()) {
      if (now == block_end_) block_end_ = End();
      policy_.window = PagesBetween(sequence_, now, block_end_);
    } else if (config_.lookahead.size > 0 &&
               (!IsResident(present) || IsLow())) {
      policy_.window =
          config_.policy.info->window == WindowUse::kBlocks
              ? WindowAt(sequence_,
                         BlockStart(sequence_, now, config_.lookahead),
                         config_.lookahead)
              : PagesBetween(sequence_, now,
                             std::min(End(), policy_.Horizon()));
    }
  }

  bool IsLow() const {
    return config_.watermarks && free_.size() <= config_.watermarks->low;
  }

  Position End() const {
    PageSet memory;
    for (const Candidate& one : policy_.memory) {
      if (one.page != kNoPage) memory.insert(one.page);
    }
    return WindowEnd(sequence_, policy_.now, config_.lookahead, memory,
                     config_.frames);
  }

  // Where a page first stands in the queue.
  size_t Turn(PageId page) const {
    if (!predictor_) return NextUse(sequence_, policy_.now, page);
    size_t turn = 0;
    predictor_->InOrder([&](PageId queued) {
      ++turn;
      return queued != page;
    });
    return turn;
  }

  void Evict() {
    const PageId victim = policy_.Candidates().empty()
                              ? std::ranges::max(policy_.memory, {},
                                                 [&](const Candidate& one) {
                                                   return Turn(one.page);
                                                 })
                                    .page
                              : policy_.Victim();
    policy_.OnEvict(victim);
    Candidate& held = policy_.Of(victim);
    ++policy_.counts.evictions;
    policy_.counts.writebacks += held.dirty ? 1 : 0;
    if (queued_.contains(victim)) waiting_.push_back(victim);
    Vacate(held);
  }

  void Vacate(Candidate& held) {
    unused_.erase(held.page);
    free_.push_back(static_cast<size_t>(&held - policy_.memory.data()));
    held = {};
  }

  void Free(PageId page) {
    policy_.OnFree(page);
    if (IsResident(page)) Vacate(policy_.Of(page));
    Take(waiting_, page);
    freed_.insert(page);
  }

  void Load(PageId page) {
    policy_.OnMiss(page);
    for (bool evicts = free_.empty(); evicts; evicts = policy_.EvictsAnother())
      Evict();
    ++events_;
    policy_.memory[free_.front()] = {page, events_, events_};
    free_.erase(free_.begin());
    Take(waiting_, page);
  }

  void Prefetch() {
    while (!waiting_.empty() &&
           !(free_.empty() && policy_.Candidates().empty())) {
      const PageId page = waiting_.front();
      Load(page);
      policy_.OnLoad(page);
      ++policy_.counts.prefetches;
      unused_.insert(page);
    }
  }

  const Sequence& sequence_;
  const Frees& frees_;
  RunConfig config_;
  NaivePolicy& policy_;
  std::vector<PageAddress> pages_;
  std::unique_ptr<Predictor> predictor_;
  std::vector<size_t> free_;
  std::multiset<PageId> queued_;
  Line waiting_;
  PageSet unused_;
  PageSet freed_;
  size_t events_ = 0;
  Position block_end_ = 0;
  std::array<Line, kTlb.entries / kTlb.ways> tlb_;
  uint64_t tlb_misses_ = 0;
};

void Compare(Sequence sequence, const RunConfig& config, NaivePolicy& policy,
             bool many_pages) {
  // The seed picks whether the MMU is on, whether pages are freed, and whether
  // the real pager is stopped after every request. If it is not, it can skip
  // hits.
  Random random(config.seed);
  const bool has_mmu = random.Below(2) == 0;
  const size_t most_at_once = random.Below(2) == 0 ? 1 : 20;
  const Frees frees =
      random.Below(2) == 0 ? AddFrees(config.seed, sequence) : Frees();
  SCOPED_TRACE(frees.empty() ? "without frees" : "with frees");
  Trial real(sequence, config, many_pages,
             has_mmu ? std::optional(kTlb) : std::nullopt);
  real.set_frees(frees);
  NaivePager naive(sequence, frees, config, policy);
  while (policy.now < sequence.size()) {
    const size_t requests =
        std::min(1 + random.Below(most_at_once), sequence.size() - policy.now);
    for (size_t i = 1; i < requests; ++i) naive.Step();
    ASSERT_EQ(real.Step(requests), naive.Step()) << "request " << policy.now;
  }
  PagingCounts counts = real.Finish();
  if (!policy.counts_scans) counts.frames_scanned = 0;
  EXPECT_EQ(counts, policy.counts);
  if (has_mmu) {
    EXPECT_EQ(real.tlb_misses(), naive.tlb_misses());
  }
}

// The whole simulation, on a trace with forks, shared files and system calls.
// tests/vm/sharing_test.cc checks which pages such a trace reaches.
void CompareOnSharedPages(const RunConfig& config, NaivePolicy& policy) {
  SCOPED_TRACE("on shared pages, " + config.Key());
  const Trace trace = SharingTraceOf(RandomSharingProgram(config.seed, 400));
  const Sequence sequence(trace.references().begin(), trace.references().end());
  SharedReferences shared(trace);
  ASSERT_TRUE(shared.Prepare(config).ok());
  SimulationOptions options;
  if (config.seed % 2 == 0) options.machine.reset();
  Simulation real = Simulation::Make(shared, config, options).value();
  const Frees none;
  NaivePager naive(sequence, none, config, policy);
  std::span<const EventLog::Entry> entries = trace.events().entries;
  while (policy.now < sequence.size()) {
    for (; !entries.empty() && entries[0].at == policy.now;
         entries = entries.subspan(1))
      naive.Apply(entries[0].event, trace.events().PagesOf(entries[0]));
    const std::vector<PageId> memory = naive.Step();
    if (policy.now % (1 + config.seed % 5) != 0 && policy.now < sequence.size())
      continue;
    real.ServeUntil(policy.now);
    for (uint32_t frame = 0; frame < config.frames; ++frame)
      ASSERT_EQ(real.kernel().frames().PageIn(FrameId{frame}), memory[frame])
          << "request " << policy.now;
  }
  PagingCounts counts = real.kernel().counts();
  if (!policy.counts_scans) counts.frames_scanned = 0;
  EXPECT_EQ(counts, policy.counts);
}

struct Stateless : NaivePolicy {
  PageId Victim() override {
    return choose({*sequence, config, now, Candidates()});
  }
  std::function<PageId(const Choice&)> choose;
};

}  // namespace

bool Take(Line& line, PageId page) { return std::erase(line, page) > 0; }

PageId Pop(Line& line) {
  const PageId page = line.at(0);
  line.erase(line.begin());
  return page;
}

bool NaivePolicy::IsResident(PageId page) const {
  for (const Candidate& one : memory) {
    if (one.page == page) return true;
  }
  return false;
}

Candidate& NaivePolicy::Of(PageId page) {
  size_t frame = 0;
  while (memory.at(frame).page != page) ++frame;
  return memory[frame];
}

std::vector<Candidate> NaivePolicy::Candidates() const {
  std::vector<Candidate> candidates;
  for (const Candidate& one : memory) {
    if (one.page != kNoPage && !window.contains(one.page))
      candidates.push_back(one);
  }
  return candidates;
}

PageId NaivePolicy::FirstOutsideWindow(const std::vector<Line>& lines) const {
  for (const Line& line : lines) {
    for (const PageId page : line) {
      if (!window.contains(page)) return page;
    }
  }
  return kNoPage;
}

Line NaivePolicy::FromHand() const {
  Line line;
  for (size_t step = 0; step < k; ++step) {
    const PageId page = memory[(hand + step) % k].page;
    if (page != kNoPage && !window.contains(page)) line.push_back(page);
  }
  return line;
}

void NaivePolicy::MoveHandPast(PageId page) {
  hand = static_cast<size_t>(&Of(page) - memory.data()) + 1;
}

void ExpectSameAs(const std::vector<std::string>& specs,
                  const std::function<std::unique_ptr<NaivePolicy>()>& make,
                  bool takes_watermarks) {
  size_t cases = 0;
  const auto compare = [&](const Sequence& sequence, RunConfig config) {
    config.policy =
        PolicyChoice::Parse(specs[++cases / 2 % specs.size()]).value();
    SCOPED_TRACE(config.policy.arguments.label());
    Compare(sequence, config, *make(), /*many_pages=*/cases % 5 < 2);
    if (cases % 7 < 2 && config.frames <= 8) {
      RunConfig by_faults = config;
      by_faults.lookahead.model =
          cases % 7 == 0 ? LookaheadModel::kNatural : LookaheadModel::kResource;
      if (takes_watermarks && cases % 3 == 0)
        by_faults.watermarks = {config.frames / 4, config.frames / 2};
      if (!by_faults.Validate().ok()) by_faults.watermarks.reset();
      SCOPED_TRACE(by_faults.Key());
      Compare(sequence, by_faults, *make(), /*many_pages=*/cases % 5 < 2);
    }
    config = WithFullerQueue(config);
    if (!takes_watermarks) config.watermarks.reset();
    SCOPED_TRACE("with a fuller queue");
    if (config.Validate().ok())
      Compare(sequence, config, *make(), /*many_pages=*/cases % 5 < 2);
  };
  ForEachCase(specs[0], compare);
  // Long enough to fill the frames' log, and wide enough for strides to stand.
  for (const uint64_t lookahead : {0U, 3U, 4U, 50U}) {
    if (!testing::Test::HasFailure())
      Compare(RandomSequence(lookahead, 2500, 400),
              Config(specs[0], 70, lookahead, lookahead), *make(), true);
  }
  // More frames than pages, whose number a default tick still follows.
  for (uint64_t seed = 0; seed < 4; ++seed)
    Compare(RandomSequence(seed, 260, 5), Config(specs[0], 12, 0, seed),
            *make(), false);
  // The naive models of Linux have pages of one type only.
  for (uint64_t seed = 0; seed < (kIsSanitized ? 4 : 24); ++seed) {
    const RunConfig config =
        Config(specs[seed / 2 % specs.size()], 4 + seed % 9, seed % 3, seed);
    if (!config.policy.is_model_of_linux() && config.Validate().ok())
      CompareOnSharedPages(config, *make());
  }
}

void ExpectSameAsNaive(const std::string& policy,
                       const std::function<PageId(const Choice&)>& choose) {
  const auto make = [&] {
    auto naive = std::make_unique<Stateless>();
    naive->choose = choose;
    return naive;
  };
  ExpectSameAs({policy}, make, true);
}

}  // namespace pagesim
