// Once a process has taken the same step between pages twice running, expect it
// to go on. References that stay on a page are ignored. A trace has no program
// counters, so interleaved streams hide one another.

#include <algorithm>

#include "base/status.h"
#include "prefetch/by_process.h"
#include "prefetch/run_predictor.h"

namespace pagesim {
namespace {

class StrideDetector {
 public:
  // The number of times running that a step has been taken, less one.
  size_t repeats() const { return repeats_; }
  int64_t step() const { return step_; }

  // Returns whether the page is another than the last.
  bool Observe(PageAddress page) {
    if (last_ == page) return false;
    int64_t step = 0;
    if (last_ && last_->file == page.file &&
        __builtin_sub_overflow(Number(page.page), Number(last_->page), &step))
      step = 0;
    repeats_ = step != 0 && step == step_ ? repeats_ + 1 : 0;
    step_ = step;
    last_ = page;
    return true;
  }

 private:
  std::optional<PageAddress> last_;
  int64_t step_ = 0;
  size_t repeats_ = 0;
};

class Stride final : public RunPredictor {
 public:
  Stride(PageDirectory directory, size_t depth)
      : RunPredictor(std::move(directory), depth),
        depth_(depth),
        detectors_(pages()) {}

  void Advance(PageId page, PredictedPages& predicted) override {
    const PageAddress address = directory()[page];
    StrideDetector& detector = detectors_[address.process];
    detector.Observe(address);
    Expect(address, detector.step(), detector.repeats() > 0 ? depth_ : 0,
           predicted);
  }

 private:
  size_t depth_;
  ByProcess<StrideDetector> detectors_;
};

// A rehearsal finds the stray pages. Within a run, those ahead are the run's
// own or follow its last page, so they are entered as it ends.
MadePredictor MakeStride(const PredictorSetup& setup) {
  const size_t depth =
      std::min<uint64_t>(setup.lookahead.size, setup.arguments.Whole("depth"));
  PageDirectory directory(setup);
  struct Process {
    StrideDetector detector;
    PageAddress last;
  };
  ByProcess<Process> processes(setup.pages);
  for (const Reference reference : setup.references) {
    const PageAddress address = directory[reference.page()];
    auto& [detector, last] = processes[address.process];
    const StrideDetector before = detector;
    if (!detector.Observe(address)) continue;
    if (before.repeats() > detector.repeats())
      PAGESIM_RETURN_IF_ERROR(directory.AddRun(last, before.step(), depth));
    last = address;
  }
  for (const auto& [detector, last] : processes.items()) {
    if (detector.repeats() > 0)
      PAGESIM_RETURN_IF_ERROR(directory.AddRun(last, detector.step(), depth));
  }
  return std::make_unique<Stride>(std::move(directory), depth);
}

constexpr Parameter kStrideParameters[] = {
    {"depth", 64, 1, 65536, "the most steps ahead, whatever the lookahead"},
};

}  // namespace

extern const PredictorInfo kStride = {
    .name = "stride",
    .summary = "Continues a step between pages that has come twice running.",
    .needs_page_numbers = true,
    .parameters = kStrideParameters,
    .make = MakeStride,
};

}  // namespace pagesim
