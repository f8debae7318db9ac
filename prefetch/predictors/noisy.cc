// The true future, with a share of wrong pages. As a page enters the true
// window it is, with a given chance, mistaken for another page of the trace,
// drawn uniformly. The mistake lasts until the page leaves the window.
//
// With no mistakes this is the oracle, for the few runs in which the true
// future needs a predicted window. make_window.cc says which.

#include "base/containers/id_array.h"
#include "base/random.h"
#include "prefetch/predictor.h"
#include "prefetch/prefetch_queue.h"

namespace pagesim {
namespace {

class Noisy final : public Predictor {
 public:
  Noisy(const PredictorSetup& setup, double error)
      : references_(setup.references),
        pages_(setup.pages),
        error_(pages_.size() > 1 ? error : 0),
        random_(setup.seed ^ kSeedSalt),
        truth_(references_, pages_.size(), setup.lookahead),
        taken_for_(pages_.size(), kNoPage) {}

  std::span<const PageAddress> pages() const override { return pages_; }
  bool overflowed() const override { return truth_.overflowed(); }

  void Advance(PageId /*page*/, PredictedPages& predicted) override {
    truth_.SlideTo(arrived_++, [&](PageId page) {
      predicted.Remove(std::exchange(taken_for_[page], kNoPage));
    });
    const Position old_end = std::exchange(end_, truth_.end());
    for (Position at = old_end; at < end_; ++at) {
      taken_for_.CacheAhead(
          references_[std::min(at + kCacheDistance, references_.size() - 1)]
              .page());
      const PageId page = references_[at].page();
      if (taken_for_[page] != kNoPage) continue;
      taken_for_[page] =
          error_ > 0 && random_.Fraction() < error_ ? OtherThan(page) : page;
      truth_.Watch(page);
      predicted.Add(taken_for_[page]);
    }
  }

  void InOrder(absl::FunctionRef<bool(PageId)> visit) const override {
    for (Position at = arrived_ - 1; at < end_; ++at) {
      if (!visit(taken_for_[references_[at].page()])) return;
    }
  }

  PageId PageAhead(uint64_t ahead) const override {
    return ahead <= end_ - arrived_
               ? taken_for_[references_[arrived_ - 1 + ahead].page()]
               : kNoPage;
  }

 private:
  static constexpr size_t kCacheDistance = 32;
  // Keeps these draws apart from those of a policy with the same seed.
  static constexpr uint64_t kSeedSalt = 0x6e6f697379;

  PageId OtherThan(PageId page) {
    const uint64_t other = random_.Below(pages_.size() - 1);
    return static_cast<PageId>(other < Index(page) ? other : other + 1);
  }

  std::span<const Reference> references_;
  std::span<const PageAddress> pages_;
  double error_;
  Random random_;
  PrefetchQueue truth_;
  IdArray<PageId, PageId> taken_for_;
  Position arrived_ = 0;
  Position end_ = 0;  // Of the true window.
};

constexpr Parameter kNoisyParameters[] = {
    {"error", 0.1, 0, 1, "the share of pages that are wrong", false},
};

}  // namespace

extern const PredictorInfo kOracle = {
    .name = "oracle",
    .summary = "The true future.",
    .sees_future = true,
    .make = [](const PredictorSetup& setup) -> MadePredictor {
      return std::make_unique<Noisy>(setup, 0);
    },
};

extern const PredictorInfo kNoisy = {
    .name = "noisy",
    .summary = "The true future, with some pages mistaken for random others.",
    .is_randomised = true,
    .sees_future = true,
    .parameters = kNoisyParameters,
    .make = [](const PredictorSetup& setup) -> MadePredictor {
      return std::make_unique<Noisy>(setup, setup.arguments.Real("error"));
    },
};

}  // namespace pagesim
