#ifndef PAGESIM_THEORY_LIST_UPDATE_LIST_ALGORITHM_H_
#define PAGESIM_THEORY_LIST_UPDATE_LIST_ALGORITHM_H_

#include <span>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/spec.h"
#include "theory/list_update/item_list.h"

namespace pagesim {

struct ListAlgorithm {
  const char* name;
  const char* summary;
  bool is_offline = false;
  bool uses_lookahead = false;
  std::span<const Parameter> parameters = {};
  // Only a search fails, by passing its limit.
  absl::Status (*serve)(const ListProblem&, const Arguments&, ItemList&);
};

extern const ListAlgorithm kMoveToFront;
extern const ListAlgorithm kFrequencyCount;
extern const ListAlgorithm kMtfOpt;
extern const ListAlgorithm kStaticOptimum;
extern const ListAlgorithm kDynamicOptimum;

std::span<const ListAlgorithm* const> AllListAlgorithms();

struct ListChoice {
  const ListAlgorithm* info;
  Arguments arguments;

  static absl::StatusOr<ListChoice> Parse(absl::string_view spec);

  absl::StatusOr<ListCosts> Run(const ListProblem& problem,
                                ItemList::OnServed on_served = nullptr) const;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_LIST_ALGORITHM_H_
