#include "theory/list_update/list_algorithm.h"

#include <array>
#include <utility>

#include "base/status.h"

namespace pagesim {

std::span<const ListAlgorithm* const> AllListAlgorithms() {
  static constexpr std::array kAll = {&kMoveToFront, &kFrequencyCount, &kMtfOpt,
                                      &kStaticOptimum, &kDynamicOptimum};
  return kAll;
}

absl::StatusOr<ListChoice> ListChoice::Parse(absl::string_view spec) {
  return ParseChoice<ListChoice>("policy", spec, AllListAlgorithms());
}

absl::StatusOr<ListCosts> ListChoice::Run(const ListProblem& problem,
                                          ItemList::OnServed on_served) const {
  ItemList list(problem.items, std::move(on_served));
  PAGESIM_RETURN_IF_ERROR(
      At(info->name, info->serve(problem, arguments, list)));
  return list.costs();
}

}  // namespace pagesim
