// A page that is shared can be reached in several ways: through a mapping in
// each of several processes, or by a system call on its file. Each way is a
// *route*. A reference names only its page, and takes that page's *current*
// route. A trace says where the current route changes, which is a *turn*.
//
// So a policy and a window see plain pages. Only the MMU, the accounts of each
// process and the models of Linux ask about routes.

#ifndef PAGESIM_BASE_ROUTE_H_
#define PAGESIM_BASE_ROUTE_H_

#include "base/ids.h"

namespace pagesim {

struct Route {
  PageAddress address;
  PageId page{};
  // It is a write to a file that leaves nothing of the page's old content, so
  // an absent page need not be read first.
  bool overwrites = false;

  friend bool operator==(const Route&, const Route&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_ROUTE_H_
