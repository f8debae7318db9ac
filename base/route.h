// A page that is shared can be reached in several ways: through a mapping in
// each of several processes, or by a system call on its file. Each way is a
// *route*. A reference names only its page, and takes that page's *current*
// route. A trace says where the current route changes, which is a *turn*.
//
// So a policy and a window see plain pages. Only the MMU, the accounts of each
// process and the models of Linux ask about routes.

#ifndef PAGESIM_BASE_ROUTE_H_
#define PAGESIM_BASE_ROUTE_H_

#include <cstdint>

#include "base/ids.h"

namespace pagesim {

// Stands for the address of a page that no route leads to.
inline constexpr PageAddress kNotMapped = {{}, {}, FileId{UINT32_MAX}};

// The region that a mapping lay in when it was first used. A model of Linux
// needs this to tell which neighbours a fault brings along.
struct Surroundings {
  uint64_t first_page = 0;
  uint64_t last_page = 0;
  // Where the page is in the page cache, if it is there.
  uint64_t page_in_file = 0;
  FileId file = kNoFile;
  bool is_code = false;
  bool takes_huge_pages = false;  // It is anonymous, private and no stack.
  bool writes_to_file = false;    // It is shared and writable.

  friend bool operator==(const Surroundings&, const Surroundings&) = default;
};

struct Route {
  PageAddress address;
  PageId page{};
  // It is a write to a file that leaves nothing of the page's old content, so
  // an absent page need not be read first.
  bool overwrites = false;
  Surroundings region = {};  // Only of a mapping.

  friend bool operator==(const Route&, const Route&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_ROUTE_H_
