#ifndef PAGESIM_THEORY_LIST_UPDATE_NAMED_LIST_H_
#define PAGESIM_THEORY_LIST_UPDATE_NAMED_LIST_H_

#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "theory/list_update/item_list.h"
#include "trace/trace.h"

namespace pagesim {

// The list on which a trace starts. With no `names` it holds the trace's pages,
// in ascending order. Otherwise it is those, which must include them all.
absl::StatusOr<std::vector<PageId>> StartingList(
    const Trace& trace, std::span<const std::string> names);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_NAMED_LIST_H_
