// In paging with predictions, each reference comes with a guess at the time of
// its page's next reference. This is not the lookahead window, which names the
// pages that come soon. It says how long a page can be spared.

#ifndef PAGESIM_PREFETCH_NEXT_USE_PREDICTOR_H_
#define PAGESIM_PREFETCH_NEXT_USE_PREDICTOR_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>

#include "absl/status/statusor.h"
#include "base/ids.h"
#include "base/next_uses.h"
#include "base/spec.h"

namespace pagesim {

struct NextUseSetup {
  size_t pages;
  // A live pager and an adversary have neither of these.
  const NextUses* next_uses;
  std::span<const Reference> references;
  const Arguments& arguments;
  uint64_t seed;
  std::span<const double> given = {};  // By reference, if the trace has any.
};

// It allocates only in its constructor.
class NextUsePredictor {
 public:
  explicit NextUsePredictor(const NextUseSetup& setup)
      : next_uses_(setup.next_uses),
        past_the_end_(static_cast<double>(setup.references.size()) + 1) {}
  virtual ~NextUsePredictor() = default;

  // Must be called for each reference in turn. Returns a time, which counts
  // from 1 and is positive.
  double Predict(PageId page, Position now) {
    const double time = Guess(page, now);
    if (next_uses_ != nullptr)
      error_ += std::abs(std::min(time, past_the_end_) -
                         std::min(TrueTime(now), past_the_end_));
    return time;
  }

  // Whether it is never wrong.
  virtual bool is_exact() const { return false; }

  // The program has given a page up. Its id may come to stand for another.
  virtual void OnFree(PageId /*page*/) {}

  // The papers' eta: the sum of the absolute errors. Any time after the trace's
  // end counts as the first such time.
  double error() const { return error_; }
  void ResetError() { error_ = 0; }

 protected:
  virtual double Guess(PageId page, Position now) = 0;

  // "Never" is far enough off that noise seldom passes it.
  double TrueTime(Position now) const {
    const Position next = next_uses_->After(now);
    return next == NextUses::kNever ? 10'000 * (past_the_end_ - 1)
                                    : static_cast<double>(next) + 1;
  }

 private:
  const NextUses* next_uses_;
  double past_the_end_;
  double error_ = 0;
};

struct NextUseInfo {
  const char* name;
  const char* summary;
  bool is_randomised = false;
  std::span<const Parameter> parameters = {};
  std::unique_ptr<NextUsePredictor> (*make)(const NextUseSetup&);
};

// The default. It sees only the past, so it can run anywhere.
extern const NextUseInfo kPopu;
// It needs NextUseSetup::given.
extern const NextUseInfo kNextUseColumn;

std::span<const NextUseInfo* const> AllNextUsePredictors();

struct NextUseChoice {
  const NextUseInfo* info = &kPopu;
  Arguments arguments;

  static absl::StatusOr<NextUseChoice> Parse(absl::string_view spec);

  std::string label() const {
    return info == &kPopu ? info->name : arguments.label();
  }
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_NEXT_USE_PREDICTOR_H_
