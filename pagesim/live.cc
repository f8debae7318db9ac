#include "pagesim/live.h"

#include <bit>
#include <vector>

#include "pagesim/bridge.h"
#include "pagesim/page_ids.h"
#include "prefetch/announcements.h"
#include "trace/limits.h"
#include "vm/kernel.h"

namespace pagesim::v1 {

class LivePager::State final : private PagingListener {
 public:
  State(RunConfig config, std::optional<MachineConfig> machine,
        const LiveOptions& options)
      : config_(std::move(config)),
        options_(options),
        queue_(config_.lookahead, options.most_pages, options.most_announced),
        ids_(options.most_pages) {
    const size_t frames = config_.FramesInUse(options.most_pages);
    victims_.reserve(frames);
    if (machine) {
      // The pages are not known ahead, and nothing may allocate later. A page
      // table of one level stores nothing, and no count here is of its walks.
      machine->geometry = {.levels = 1};
      machine_.emplace(*machine, Mmu::Setup{.pages = {}, .frames = frames},
                       /*overlaps_io=*/false);
    }
    kernel_ = Kernel::Make(
        config_, {.references = {},
                  .pages = options.most_pages,
                  .predictor = config_.NeedsPredictor() ? &queue_ : nullptr,
                  .addresses = ids_.addresses(),
                  .listeners = {this},
                  .machine = machine_ ? &*machine_ : nullptr});
  }

  Announcements& queue() { return queue_; }
  Counts counts() const {
    return PublicCounts(
        kernel_->counts(),
        machine_ ? std::optional(machine_->counts().tlb_misses) : std::nullopt);
  }

  // kNoPage if there are too many.
  PageId IdOf(uint64_t address) {
    return ids_.FindOrAdd(PageAt(address),
                          [&](PageId page) { return queue_.IsWaiting(page); });
  }

  std::optional<uint32_t> Free(uint64_t address) {
    const PageId page = ids_.Find(PageAt(address));
    if (page == kNoPage) return std::nullopt;
    const FrameId frame = kernel_->frames().FrameOf(page);
    kernel_->Free(page);
    ids_.OnFree(page);
    if (frame == kNoFrame) return std::nullopt;
    return static_cast<uint32_t>(frame);
  }

  Outcome Serve(PageId page, bool is_write) {
    const Counts before = counts();
    victims_.clear();
    ids_.OnAccess(page);
    const bool was_announced = queue_.IsNext(page);
    const FrameId frame = kernel_->Serve({page, is_write});
    const Counts after = counts();
    return {after.hits > before.hits, static_cast<uint32_t>(frame), victims_,
            was_announced, after.tlb_hits > before.tlb_hits};
  }

 private:
  VirtualPage PageAt(uint64_t address) const {
    return VirtualPage{address >> std::countr_zero(options_.page_size)};
  }

  void OnEvict(const Eviction& eviction) override {
    victims_.push_back({Number(ids_.addresses()[Index(eviction.page)].page),
                        static_cast<uint32_t>(eviction.frame),
                        eviction.was_dirty});
  }

  RunConfig config_;
  LiveOptions options_;
  Announcements queue_;
  PageIds ids_;
  std::optional<Machine> machine_;
  std::vector<Victim> victims_;
  std::unique_ptr<Kernel> kernel_;
};

absl::StatusOr<LivePager> LivePager::Make(const Config& config,
                                          const LiveOptions& options) {
  if (!std::has_single_bit(options.page_size))
    return Error("a page size of ", options.page_size,
                 " is not a power of two");
  for (const uint64_t limit : {options.most_pages, options.most_announced}) {
    if (limit == 0 || limit > kMostPages)
      return Error("most_pages and most_announced must be from 1 to ",
                   kMostPages);
  }
  PAGESIM_ASSIGN_OR_RETURN(RunConfig run,
                           InternalConfig(config, Source::kLive));
  PAGESIM_ASSIGN_OR_RETURN(const auto machine, InternalMachine(options));
  run.predictor.info = &Announcements::kInfo;
  return LivePager(std::make_unique<State>(run.Effective(), machine, options));
}

LivePager::LivePager(std::unique_ptr<State> state) : state_(std::move(state)) {}
LivePager::LivePager(LivePager&& other) noexcept = default;
LivePager& LivePager::operator=(LivePager&& other) noexcept = default;
LivePager::~LivePager() = default;

bool LivePager::Announce(uint64_t address) {
  if (!state_->queue().enabled()) return true;
  const PageId page = state_->queue().full() ? kNoPage : state_->IdOf(address);
  if (page != kNoPage) state_->queue().Push(page);
  return page != kNoPage;
}

bool LivePager::WantsMore() const { return state_->queue().WantsMore(); }

void LivePager::Withdraw() { state_->queue().Clear(); }

std::optional<Outcome> LivePager::Access(uint64_t address, bool is_write) {
  const PageId page = state_->IdOf(address);
  if (page == kNoPage) return std::nullopt;
  return state_->Serve(page, is_write);
}

std::optional<uint32_t> LivePager::Free(uint64_t address) {
  return state_->Free(address);
}

Counts LivePager::counts() const { return state_->counts(); }

}  // namespace pagesim::v1
