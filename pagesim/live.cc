#include "pagesim/live.h"

#include <bit>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "pagesim/bridge.h"
#include "prefetch/announcements.h"
#include "trace/limits.h"
#include "vm/kernel.h"

namespace pagesim::v1 {

class LivePager::State final : private PagingObserver {
 public:
  State(RunConfig config, std::optional<MachineConfig> machine,
        const LiveOptions& options)
      : config_(std::move(config)),
        options_(options),
        queue_(config_.lookahead, options.most_pages, options.most_announced),
        addresses_(options.most_pages) {
    const size_t frames = config_.FramesInUse(options.most_pages);
    ids_.reserve(options.most_pages);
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
                  .addresses = addresses_,
                  .observer = this,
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
    const uint64_t page = address >> std::countr_zero(options_.page_size);
    if (const auto known = ids_.find(page); known != ids_.end())
      return known->second;
    if (ids_.size() == options_.most_pages) return kNoPage;
    const auto id = static_cast<PageId>(ids_.size());
    addresses_[Index(id)].page = VirtualPage{page};
    return ids_[page] = id;
  }

  Outcome Serve(PageId page, bool is_write) {
    const Counts before = counts();
    victims_.clear();
    const bool was_announced = queue_.IsNext(page);
    const FrameId frame = kernel_->Serve({page, is_write});
    const Counts after = counts();
    return {after.hits > before.hits, static_cast<uint32_t>(frame), victims_,
            was_announced, after.tlb_hits > before.tlb_hits};
  }

 private:
  void OnLoad(PageId /*page*/, FrameId /*frame*/) override {}
  void OnEvict(const Eviction& eviction) override {
    victims_.push_back({Number(addresses_[Index(eviction.page)].page),
                        static_cast<uint32_t>(eviction.frame),
                        eviction.was_dirty});
  }

  RunConfig config_;
  LiveOptions options_;
  Announcements queue_;
  absl::flat_hash_map<uint64_t, PageId> ids_;
  std::vector<PageAddress> addresses_;  // By PageId.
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

Counts LivePager::counts() const { return state_->counts(); }

}  // namespace pagesim::v1
