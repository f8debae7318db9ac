// BlindOracle, from Lykouris and Vassilvitskii, "Competitive Caching with
// Machine Learned Advice" (2018). Each reference comes with a prediction of its
// page's next use. BlindOracle does what the optimal policy would do if the
// predictions were true: it evicts the page that is predicted to be needed
// last.
//
// It never doubts a prediction, so a useless page with an early one stays for
// ever. The other policies with predictions are ways to doubt.

#ifndef PAGESIM_REPLACEMENT_POLICIES_BLIND_ORACLE_H_
#define PAGESIM_REPLACEMENT_POLICIES_BLIND_ORACLE_H_

#include "replacement/containers/farthest_frames.h"
#include "replacement/family_setups.h"

namespace pagesim {

class BlindOracle {
 public:
  static constexpr PolicyInfo kInfo = {.name = "blind-oracle",
                                       .sees = Sees::kPredictions,
                                       .hooks = kOnReference};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the page that is predicted to be needed last.",
      .reason = "predicted to be needed last",
      .rule =
          "At time t, a page that has had c references, this one included, is "
          "predicted for time t + t/c. A page keeps its latest prediction. "
          "The victim has the latest predicted time, and a tie goes against "
          "the lowest frame.",
      .ratio = "1 with true predictions, and unbounded with bad ones"};

  explicit BlindOracle(const PredictionSetup& setup) : resident_(setup) {}

  void OnLoad(FrameId frame) {
    resident_.OnLoad(frame);
    resident_.Insert(frame);
  }
  void OnReference(FrameId frame, Position now) {
    resident_.OnReference(frame, now);
  }
  FrameId ChooseVictim() { return resident_.Farthest(); }
  void OnEvict(FrameId frame) { resident_.Erase(frame); }
  void OnLeaveWindow(FrameId frame) { resident_.OnLeaveWindow(frame); }

  void Show(StateWriter& state) const { resident_.Show(state); }
  [[gnu::always_inline]] void CacheHitAhead(FrameId frame) const {
    resident_.CacheAhead(frame);
  }

 private:
  FarthestFrames resident_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_BLIND_ORACLE_H_
