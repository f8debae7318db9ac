#include "vm/simulation.h"

#include <utility>

#include "base/allocation_guard.h"
#include "base/check.h"
#include "base/status.h"
#include "vm/cost_model.h"
#include "vm/machine_memory.h"

namespace pagesim {

Simulation::Simulation(const SharedRequests& requests,
                       const SimulationOptions& options)
    : requests_(requests),
      config_(options.machine),
      by_process_(options.counts_by_process ? requests.processes() : 0) {}

absl::StatusOr<Simulation> Simulation::Make(const SharedRequests& requests,
                                            const RunConfig& config,
                                            const SimulationOptions& options) {
  Simulation simulation(requests, options);
  simulation.shares_.reserve(config.shares);
  for (size_t share = 0; share < config.shares; ++share) {
    PAGESIM_RETURN_IF_ERROR(simulation.AddShare(
        config.Share(share), requests.streams()[share], options));
  }
  if (config.shares > 1) simulation.DivideWarmup(options.warmup);
  if (options.machine) {
    simulation.MakePagersOnMachine();
  } else {
    for (Share& share : simulation.shares_)
      share.pager = MakeFlatPager(share.config, share.requests);
  }
  return simulation;
}

absl::Status Simulation::AddShare(const RunConfig& config,
                                  const SharedRequests::Stream& stream,
                                  const SimulationOptions& options) {
  Share& share = shares_.emplace_back();
  share.config = config;
  share.requests = {.references = stream.references,
                    .pages = stream.pages.size(),
                    .next_uses = stream.next_uses.get(),
                    .addresses = stream.pages,
                    .observer = options.observer,
                    .warmup = options.warmup};
  if (!config.NeedsPredictor()) return absl::OkStatus();
  PredictorSetup setup{stream.references, stream.pages, config.lookahead,
                       share.config.predictor.arguments, config.seed};
  if (config_ && config_->geometry)
    setup.largest_page = config_->geometry->LargestPage();
  PAGESIM_ASSIGN_OR_RETURN(share.predictor, config.predictor.info->make(setup));
  share.requests.predictor = share.predictor.get();
  share.requests.addresses = share.predictor->pages();
  share.requests.pages = share.requests.addresses.size();
  return absl::OkStatus();
}

void Simulation::DivideWarmup(Position warmup) {
  for (Share& share : shares_) share.requests.warmup = 0;
  for (Position at = 0; at < warmup; ++at)
    ++shares_[Index(requests_.ProcessAt(at))].requests.warmup;
}

void Simulation::MakePagersOnMachine() {
  const RunConfig& config = shares_.front().config;
  Machine::Setup setup{.pages = {},
                       .page_size = requests_.page_size(),
                       .seed = config.seed,
                       .overlaps_io = config.OverlapsIo()};

  for (const Share& share : shares_) {
    setup.frames += share.config.FramesInUse(share.requests.pages);
    if (shares_.size() > 1)
      std::ranges::copy(share.requests.addresses,
                        std::back_inserter(joined_pages_));
  }
  setup.pages = shares_.size() > 1 ? std::span<const PageAddress>(joined_pages_)
                                   : shares_.front().requests.addresses;
  machine_ = std::make_unique<Machine>(*config_, setup);

  size_t first_page = 0;
  size_t first_frame = 0;
  for (Share& share : shares_) {
    const MachineMemory memory(*machine_, static_cast<PageId>(first_page),
                               static_cast<FrameId>(first_frame));
    share.pager = memory.MakePager(share.config, share.requests);
    first_page += share.requests.pages;
    first_frame += share.pager->frames().size();
  }
}

void Simulation::ServeUntil(Position end) {
  const AllocationGuard guard;
  const bool minds_switches = shares_.size() > 1 || !by_process_.empty() ||
                              (config_ && config_->flushes_on_switch);
  while (served_ < end) {
    const ProcessId process =
        minds_switches ? requests_.ProcessAt(served_) : running_;
    Position stop = minds_switches ? served_ : end;
    while (stop < end && requests_.ProcessAt(stop) == process) ++stop;
    if (std::exchange(running_, process) != process && machine_)
      machine_->Switch();
    ServeSlice(process, stop - std::exchange(served_, stop));
  }
}

void Simulation::ServeSlice(ProcessId process, size_t length) {
  Share& share = shares_[shares_.size() > 1 ? Index(process) : 0];
  const auto tlb_misses = [&] {
    return machine_ ? machine_->counts().tlb_misses : 0;
  };
  const PagingCounts before = share.pager->counts();
  const uint64_t tlb_misses_before = tlb_misses();
  share.pager->ServeUntil(share.served += length);
  if (by_process_.empty()) return;
  const PagingCounts& after = share.pager->counts();
  ProcessCounts& own = by_process_[Index(process)];
  own.references += length;
  own.faults += after.faults - before.faults;
  own.loads += after.loads() - before.loads();
  own.evictions += after.evictions - before.evictions;
  own.writebacks += after.writebacks - before.writebacks;
  own.tlb_misses += tlb_misses() - tlb_misses_before;
}

void Simulation::ResetCounts() {
  for (Share& share : shares_) share.pager->ResetCounts();
  if (machine_) machine_->ResetCounts();
  std::ranges::fill(by_process_, ProcessCounts());
}

absl::StatusOr<RunCounts> Simulation::Finish() const {
  RunCounts run;
  run.by_process = by_process_;
  for (const Share& share : shares_) {
    if (share.pager->overflowed())
      return Error(PrefetchQueue::kOverflowMessage);
    share.pager->frames().CheckInvariants();
    run.paging += share.pager->counts();
  }
  if (machine_) {
    const MachineCounts counts = machine_->counts();
    PAGESIM_CHECK(counts.zero_fills + counts.swap_ins == run.paging.loads());
    run.machine = counts;
    run.stall_nanoseconds = machine_->StallNanoseconds(run.paging.writebacks);
    run.nanoseconds = BusyNanoseconds(*config_, run.paging.references, counts) +
                      run.stall_nanoseconds;
  }
  return run;
}

}  // namespace pagesim
