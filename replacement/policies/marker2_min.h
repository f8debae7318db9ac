// MARKER2(l)/MIN, from section 4.2 of Albers, "The Influence of Lookahead in
// Competitive On-Line Algorithms" (report MPI-I-92-143, 1992). It is for a
// short trace whose length m is known. It runs marker2.h until its lookahead of
// l reaches the trace's end, and then the optimal policy MIN.
//
// The switch comes after h(l+1) references. With k frames, h is the least
// number for which m(h, l) >= m, where m(h, l) is the length in
// replacement/policies/parts/weak_phases.h.
//
// The report takes l >= k-2 and m <= m(k-1, l), so that MIN sees all the rest.
// Outside those conditions we put the switch off until it does.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MARKER2_MIN_H_
#define PAGESIM_REPLACEMENT_POLICIES_MARKER2_MIN_H_

#include <algorithm>

#include "replacement/policies/marker2.h"
#include "replacement/policies/parts/weak_phases.h"

namespace pagesim {

class Marker2Min : public Marker2 {
 public:
  static constexpr PolicyInfo kInfo = {.name = "marker2-min",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree | kOnArrival,
                                       .window = WindowUse::kRenewsInPhases,
                                       .is_randomised = true,
                                       .most_frames = WeakPhases::kMostFrames};
  static constexpr PolicyDescription kDescription = {
      .summary = "marker2, then MIN once the end of the trace is in sight.",
      .reason = "unmarked, and not in this block or needed last",
      .ratio =
          "at most 2f(h)+4 on short traces, with weak lookahead (Albers's "
          "report, Theorem 11b)"};

  explicit Marker2Min(const PhaseSetup& setup) : Marker2(setup) {
    const uint64_t length = setup.length - warmup_;
    const uint64_t block = std::min(setup.lookahead, length) + 1;
    const size_t blocks =
        WeakPhases(frames_.size(), setup.lookahead).FewestCovering(length);
    switch_at_ =
        warmup_ + std::max(blocks * block, length - std::min(block, length));
  }

  // With no marks, and the rest of the trace for a block, MARKER2 is MIN.
  Preparation OnArrival(PageId page) {
    if (now_ < switch_at_) return OnArrivalBefore(switch_at_, page);
    EraseMarks();
    return {.renews_window = true, .idle_until = 0};
  }

 private:
  Position switch_at_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MARKER2_MIN_H_
