#include "analysis/loose_ratio.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/status.h"
#include "base/text.h"
#include "theory/bounds/bounds.h"

namespace pagesim {
namespace {

const std::string& PolicyOfSeries(const Curve& curve,
                                  const Curve::Series& series) {
  return curve.sweep.runs[series.runs[0]].config.policy.arguments.label();
}

// At the sizes from 1 up. With trials they are means.
absl::StatusOr<std::vector<double>> LoadsAtEachSize(const Curve& curve,
                                                    const Curve::Series& series,
                                                    uint64_t sizes) {
  const std::string& policy = PolicyOfSeries(curve, series);
  std::vector<double> loads;
  if (series.is_from_stack) {
    const StackCurve& stack = curve.stacks.at(policy);
    while (loads.size() < sizes)
      loads.push_back(static_cast<double>(stack.At(loads.size() + 1).faults));
    return loads;
  }
  for (const size_t run : series.runs) {
    const RunResult& result = curve.sweep.runs[run];
    if (result.config.frames == loads.size() + 1)
      loads.push_back(result.loads ? result.loads->mean : result.cost);
  }
  if (loads.size() == sizes) return loads;
  return Error("--loose needs a run at every size, and ", policy,
               " has none with ", Counted(loads.size() + 1, "frame"),
               "; give --frames 1-", sizes);
}

}  // namespace

absl::Status AddLooseRatios(const Looseness& looseness, Curve& curve) {
  const auto opt = std::ranges::find_if(curve.series, [&](const auto& series) {
    return PolicyOfSeries(curve, series) == "opt";
  });
  if (opt == curve.series.end())
    return Error("--loose compares with opt; add it to --policy");
  PAGESIM_ASSIGN_OR_RETURN(const std::vector<double> least,
                           LoadsAtEachSize(curve, *opt, looseness.sizes));
  const double few_loads =
      looseness.small_rate *
      static_cast<double>(curve.sweep.runs[0].paging.references);
  const auto rank = static_cast<size_t>(
      std::max(1.0, std::ceil((1 - looseness.excused_share) *
                                  static_cast<double>(looseness.sizes) -
                              1e-9)));
  for (Curve::Series& series : curve.series) {
    if (PolicyOfSeries(curve, series) == "opt") continue;
    PAGESIM_ASSIGN_OR_RETURN(std::vector<double> ratios,
                             LoadsAtEachSize(curve, series, looseness.sizes));
    for (size_t size = 0; size < ratios.size(); ++size)
      ratios[size] = ratios[size] <= few_loads
                         ? 0
                         : RatioOfCosts(ratios[size], least[size]);
    std::ranges::sort(ratios);
    series.loose_ratio = ratios[rank - 1];
  }
  curve.looseness = looseness;
  return absl::OkStatus();
}

}  // namespace pagesim
