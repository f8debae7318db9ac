#ifndef PAGESIM_THEORY_LIST_UPDATE_LIST_REQUEST_H_
#define PAGESIM_THEORY_LIST_UPDATE_LIST_REQUEST_H_

#include <vector>

#include "absl/status/statusor.h"
#include "theory/list_update/item_list.h"
#include "theory/list_update/list_algorithm.h"

namespace pagesim {

// LIST-REQUEST (Albers, MPI-I-92-143, Theorem 12) always requests the hindmost
// item that is not already in the lookahead. It plays against `opponent` on the
// list 0, 1, 2 and so on. Any l+1 of its requests in a row differ, so strong
// and weak lookahead are alike.
absl::StatusOr<std::vector<Reference>> ListRequests(const ListChoice& opponent,
                                                    size_t items,
                                                    size_t lookahead,
                                                    size_t length);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_LIST_REQUEST_H_
