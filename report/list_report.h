#ifndef PAGESIM_REPORT_LIST_REPORT_H_
#define PAGESIM_REPORT_LIST_REPORT_H_

#include <span>
#include <string>

#include "report/result_output.h"
#include "theory/list_update/item_list.h"

namespace pagesim {

struct ListResult {
  std::string policy;
  Lookahead lookahead;
  ListCosts costs;
};

// What `list-update` prints.
std::string FormatListResults(const std::string& trace,
                              const ListProblem& problem,
                              std::span<const ListResult> results,
                              OutputForm form);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_LIST_REPORT_H_
