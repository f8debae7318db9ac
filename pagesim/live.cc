#include "pagesim/live.h"

#include <bit>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "pagesim/bridge.h"
#include "prefetch/announcements.h"
#include "replacement/pager.h"
#include "trace/limits.h"

namespace pagesim::v1 {

class LivePager::State final : private PagingObserver {
 public:
  State(RunConfig config, const LiveOptions& options)
      : config_(std::move(config)),
        options_(options),
        queue_(config_.lookahead, options.most_pages, options.most_announced) {
    ids_.reserve(options.most_pages);
    numbers_.reserve(options.most_pages);
    victims_.reserve(config_.FramesInUse(options.most_pages));
    pager_ = MakeFlatPager(
        config_, {.references = {&present_, 1},
                  .pages = options.most_pages,
                  .predictor = config_.NeedsPredictor() ? &queue_ : nullptr,
                  .observer = this,
                  .is_live = true});
  }

  Announcements& queue() { return queue_; }
  const Pager& pager() const { return *pager_; }

  // kNoPage if there are too many.
  PageId IdOf(uint64_t address) {
    const uint64_t page = address >> std::countr_zero(options_.page_size);
    if (const auto known = ids_.find(page); known != ids_.end())
      return known->second;
    if (numbers_.size() == options_.most_pages) return kNoPage;
    numbers_.push_back(page);
    return ids_[page] = static_cast<PageId>(numbers_.size() - 1);
  }

  Outcome Serve(PageId page, bool is_write) {
    const PagingCounts before = pager_->counts();
    present_ = Reference(page, is_write);
    victims_.clear();
    const bool was_announced = queue_.IsNext(page);
    pager_->ServeUntil(before.references + 1);
    return {pager_->counts().faults == before.faults,
            static_cast<uint32_t>(pager_->frames().FrameOf(page)), victims_,
            was_announced};
  }

 private:
  void OnLoad(PageId /*page*/, FrameId /*frame*/) override {}
  void OnEvict(const Eviction& eviction) override {
    victims_.push_back({numbers_[Index(eviction.page)],
                        static_cast<uint32_t>(eviction.frame),
                        eviction.was_dirty});
  }

  RunConfig config_;
  LiveOptions options_;
  Announcements queue_;
  absl::flat_hash_map<uint64_t, PageId> ids_;
  std::vector<uint64_t> numbers_;  // By PageId.
  Reference present_{PageId{0}, false};
  std::vector<Victim> victims_;
  std::unique_ptr<Pager> pager_;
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
  PAGESIM_ASSIGN_OR_RETURN(RunConfig run, InternalConfig(config));
  const PolicyInfo& policy = *run.policy.info;
  if (policy.sees == Sees::kFuture)
    return Error(policy.name, " needs the whole trace, so it cannot run live");
  if (policy.window == WindowUse::kSteered ||
      (policy.window != WindowUse::kSlides && config.lookahead > 0))
    return Error(policy.name,
                 " works in blocks or phases, so it cannot run live");
  if (run.lookahead.depends_on_memory())
    return Error("a live pager takes strong or weak lookahead");
  run.predictor.info = &Announcements::kInfo;
  return LivePager(std::make_unique<State>(run.Effective(), options));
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

Counts LivePager::counts() const {
  return PublicCounts(state_->pager().counts());
}

}  // namespace pagesim::v1
