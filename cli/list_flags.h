#ifndef PAGESIM_CLI_LIST_FLAGS_H_
#define PAGESIM_CLI_LIST_FLAGS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiment/flags.h"
#include "theory/list_update/item_list.h"
#include "trace/trace.h"

namespace pagesim {

// How a command is told the list that list update starts from.
class ListFlags {
 public:
  Flags flags();

  // How many items the flags name, if they name any.
  size_t size() const { return names_.size(); }
  const std::vector<std::string>& names() const { return names_; }

  absl::StatusOr<ListProblem> ProblemOf(const Trace& trace,
                                        Lookahead lookahead) const;

 private:
  std::vector<std::string> names_;
};

}  // namespace pagesim

#endif  // PAGESIM_CLI_LIST_FLAGS_H_
