// MARKER2(l)/STATIC, from section 4.2 of Albers, "The Influence of Lookahead in
// Competitive On-Line Algorithms" (report MPI-I-92-143, 1992). It is for a
// short trace whose length m is known. With k frames and a lookahead of l, it
// runs marker2.h for h(l+1) references. Here h is the largest number for which
// m(h, l) <= m, where m(h, l) is the length in
// replacement/policies/parts/weak_phases.h.
//
// From then on it holds a uniform sample of k of the pages met so far. A
// reference outside the sample borrows a frame, and the page that lent the
// frame is loaded again before the next reference.
//
// It is meant for m <= m(k-1, l), and does badly on a long trace.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MARKER2_STATIC_H_
#define PAGESIM_REPLACEMENT_POLICIES_MARKER2_STATIC_H_

#include <algorithm>
#include <span>
#include <utility>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "replacement/policies/marker2.h"
#include "replacement/policies/parts/weak_phases.h"

namespace pagesim {

class Marker2Static : public Marker2 {
 public:
  static constexpr PolicyInfo kInfo = {.name = "marker2-static",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree | kOnArrival,
                                       .window = WindowUse::kRenewsInPhases,
                                       .is_randomised = true,
                                       .most_frames = WeakPhases::kMostFrames};
  static constexpr PolicyDescription kDescription = {
      .summary = "marker2, then a fixed random sample of the pages.",
      .reason =
          "unmarked; or, once static, not in the sample or lending its frame",
      .ratio =
          "at most 4f(h)+9+2/k on short traces, with weak lookahead (Albers's "
          "report, Theorem 11a)"};

  explicit Marker2Static(const PhaseSetup& setup)
      : Marker2(setup),
        switch_at_(warmup_ + WeakPhases(frames_.size(), setup.lookahead)
                                     .MostWithin(setup.length - warmup_) *
                                 (setup.lookahead + 1)),
        status_(frames_.pages()) {
    met_.reserve(frames_.pages());
  }

  Preparation OnArrival(PageId page) {
    if (now_ == warmup_)
      frames_.ForEachResident(
          [&](FrameId frame) { Meet(frames_.PageIn(frame)); });
    if (now_ < switch_at_) {
      if (now_ >= warmup_) Meet(page);
      return OnArrivalBefore(switch_at_, page);
    }
    std::span<const PageId> wanted;
    if (now_ == switch_at_) {
      wanted = DrawSample();
    } else if (lender_ != kNoPage) {
      wanted = {&lender_, 1};
    }
    is_new_ = Meet(page);
    if (is_new_ && pages_met() <= frames_.size())
      status_[page] = Status::kSampled;
    // After any load a frame may be on loan.
    const bool loads = !wanted.empty() || frames_.FrameOf(page) == kNoFrame;
    return {.loads = wanted, .idle_until = loads ? 0 : SIZE_MAX};
  }

  // A lender that finds a free frame has no need to take its own back.
  void OnLoad(FrameId frame) {
    if (frames_.PageIn(frame) == lender_) lender_ = kNoPage;
    Marker2::OnLoad(frame);
  }

  void OnFree(PageId page, FrameId frame) {
    if (page == lender_) lender_ = kNoPage;
    if (std::exchange(status_[page], Status::kUnmet) != Status::kUnmet)
      ++freed_;
    Marker2::OnFree(page, frame);
  }

  FrameId ChooseVictim() {
    if (now_ < switch_at_) return Marker2::ChooseVictim();
    if (lender_ != kNoPage) return lent_;
    // Just after the draw, frames still hold pages that were not drawn.
    for (; swept_ < frames_.size(); ++swept_) {
      if (status_[frames_.PageIn(FrameId{swept_})] != Status::kSampled)
        return FrameId{swept_};
    }
    lent_ = static_cast<FrameId>(random_.Below(frames_.size()));
    if (!is_new_ || random_.Below(pages_met()) >= frames_.size())
      lender_ = frames_.PageIn(lent_);
    return lent_;
  }

 private:
  enum class Status : uint8_t { kUnmet, kMet, kSampled };

  // Returns whether the page is new.
  bool Meet(PageId page) {
    if (status_[page] != Status::kUnmet) return false;
    status_[page] = Status::kMet;
    met_.push_back(page);
    return true;
  }

  size_t pages_met() const { return met_.size() - freed_; }

  std::span<const PageId> DrawSample() {
    freed_ -= std::erase_if(
        met_, [&](PageId page) { return status_[page] == Status::kUnmet; });
    const size_t size = std::min(met_.size(), frames_.size());
    for (size_t place = 0; place < size; ++place) {
      std::swap(met_[place], met_[place + random_.Below(met_.size() - place)]);
      status_[met_[place]] = Status::kSampled;
    }
    return std::span(met_).first(size);
  }

  Position switch_at_;
  IdArray<PageId, Status> status_;
  LargeVector<PageId> met_;  // The report's S.
  size_t freed_ = 0;         // Those of `met_` that have left S.
  uint32_t swept_ = 0;
  bool is_new_ = false;  // Of the present reference's page.
  PageId lender_ = kNoPage;
  FrameId lent_ = kNoFrame;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MARKER2_STATIC_H_
