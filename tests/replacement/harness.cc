#include "tests/replacement/harness.h"

#include <gtest/gtest.h>

#include <numeric>
#include <utility>

#include "base/random.h"

namespace pagesim {
namespace {

void ServeWithFrees(Kernel& kernel, const Frees& frees, Position from,
                    Position end) {
  for (auto next = frees.lower_bound(from);
       next != frees.end() && next->first < end; ++next) {
    kernel.ServeUntil(next->first);
    for (const PageId page : next->second) kernel.Free(page);
  }
  kernel.ServeUntil(end);
}

}  // namespace

RunConfig Config(const std::string& policy, uint64_t frames, uint64_t lookahead,
                 uint64_t seed) {
  return {PolicyChoice::Parse(policy).value(), frames, {lookahead}, seed};
}

RunConfig WithFullerQueue(RunConfig config) {
  Random random(config.seed);
  config.predictor =
      PredictorChoice::Parse(
          AllPredictors()[random.Below(AllPredictors().size())]->name)
          .value();
  config.prefetch = random.Below(2) == 0;
  if (random.Below(3) == 0) {
    const uint64_t high = random.Below(config.frames);
    config.watermarks = {random.Below(high + 1), high};
  }
  return config;
}

std::unique_ptr<Predictor> PredictorFor(const RunConfig& config,
                                        const Sequence& sequence,
                                        std::span<const PageAddress> pages) {
  return config.predictor.info
      ->make({sequence, pages, config.lookahead, config.predictor.arguments,
              config.seed})
      .value();
}

Trial::Trial(Sequence sequence, const RunConfig& config, bool many_pages,
             std::optional<TlbConfig> tlb)
    : sequence_(std::move(sequence)),
      config_(config.Effective()),
      pages_(many_pages ? FrameTable::kManyPages : PagesOf(sequence_)),
      next_uses_(sequence_, pages_),
      addresses_(NumberedPages(PagesOf(sequence_))) {
  std::span<const PageAddress> addresses = addresses_;
  if (config_.NeedsPredictor()) {
    predictor_ = PredictorFor(config_, sequence_, addresses_);
    addresses = predictor_->pages();
    pages_ = addresses.size();
  }
  if (tlb) {
    MachineConfig machine;
    machine.tlb = *tlb;
    machine_.emplace(machine,
                     Mmu::Setup{addresses, config_.FramesInUse(pages_), 4096},
                     /*overlaps_io=*/false);
  }
  kernel_ = Kernel::Make(config_, {.references = sequence_,
                                   .pages = pages_,
                                   .next_uses = &next_uses_,
                                   .predictor = predictor_.get(),
                                   .addresses = addresses,
                                   .machine = machine_ ? &*machine_ : nullptr});
}

void Trial::ServeUntil(Position end) {
  ServeWithFrees(*kernel_, frees_, std::exchange(served_, end), end);
}

std::vector<PageId> Trial::Step(size_t requests) {
  ServeUntil(served_ + requests);
  std::vector<PageId> pages(config_.frames, kNoPage);
  for (uint32_t frame = 0; frame < kernel_->frames().size(); ++frame)
    pages[frame] = kernel_->frames().PageIn(FrameId{frame});
  return pages;
}

PagingCounts Trial::Finish() {
  ServeUntil(sequence_.size());
  kernel_->frames().CheckInvariants();
  return kernel_->counts();
}

PagingCounts CountsOf(const Sequence& sequence, const RunConfig& config,
                      const Frees& frees) {
  Trial trial(sequence, config);
  trial.set_frees(frees);
  return trial.Finish();
}

Sequence AfterWarmup(size_t frames, const Sequence& requests) {
  Sequence sequence = Loop(static_cast<uint32_t>(frames), frames);
  sequence.insert(sequence.end(), requests.begin(), requests.end());
  return sequence;
}

uint64_t WarmLoads(const Sequence& sequence, const RunConfig& config,
                   const Frees& frees) {
  const NextUses next_uses(sequence, PagesOf(sequence));
  const auto kernel = Kernel::Make(config, {.references = sequence,
                                            .pages = PagesOf(sequence),
                                            .next_uses = &next_uses,
                                            .warmup = config.frames});
  kernel->ServeUntil(config.frames);
  kernel->ResetCounts();
  ServeWithFrees(*kernel, frees, config.frames, sequence.size());
  return kernel->counts().loads();
}

std::vector<uint32_t> Victims(const Sequence& sequence,
                              const RunConfig& config) {
  Trial trial(sequence, config);
  std::vector<uint32_t> victims;
  std::vector<PageId> before(config.frames, kNoPage);
  for (Position now = 0; now < sequence.size(); ++now) {
    const std::vector<PageId> after = trial.Step();
    for (size_t frame = 0; frame < after.size(); ++frame) {
      if (before[frame] != kNoPage && before[frame] != after[frame])
        victims.push_back(static_cast<uint32_t>(before[frame]));
    }
    before = after;
  }
  return victims;
}

double MeanLoads(const Sequence& sequence, RunConfig config, uint64_t trials,
                 const Frees& frees) {
  uint64_t total = 0;
  for (config.seed = 1; config.seed <= trials; ++config.seed)
    total += CountsOf(sequence, config, frees).loads();
  return static_cast<double>(total) / static_cast<double>(trials);
}

void ForEachCase(
    const std::string& policy,
    const std::function<void(const Sequence&, const RunConfig&)>& check) {
  uint64_t seed = 0;
  for (const uint64_t frames : {1U, 2U, 3U, 4U, 5U, 8U, 13U, 20U}) {
    for (uint64_t lookahead = 0; lookahead <= frames + 4; ++lookahead) {
      for (const auto model :
           {LookaheadModel::kStrong, LookaheadModel::kWeak}) {
        RunConfig config = Config(
            policy, frames,
            lookahead == frames + 4 ? 4 * frames + 9 : lookahead, ++seed);
        config.lookahead.model = model;
        if (!config.Validate().ok()) continue;
        if (kIsSanitized && seed % 13 > 1) continue;
        const size_t pages = frames + 1 + (seed % 3) * frames * (seed % 5);
        SCOPED_TRACE(testing::Message()
                     << policy << ", " << frames << " frames, "
                     << kLookaheadModelNames[Index(model)] << " lookahead "
                     << config.lookahead.size << ", seed " << seed);
        check(RandomSequence(seed, 260, pages), config);
        if (testing::Test::HasFailure()) return;
      }
    }
  }
}

std::vector<std::string> PolicyNames() {
  std::vector<std::string> names;
  for (const PolicyInfo* policy : AllPolicies())
    names.emplace_back(policy->name);
  return names;
}

Sequence TextbookSequence() {
  return Reads({7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1});
}

}  // namespace pagesim
