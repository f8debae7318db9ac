#ifndef PAGESIM_VM_CURRENT_ROUTES_H_
#define PAGESIM_VM_CURRENT_ROUTES_H_

#include <span>
#include <utility>
#include <vector>

#include "base/route.h"
#include "vm/kernel_setup.h"

namespace pagesim {

// How each of a kernel's pages is reached now. Unless the trace shares pages,
// that never changes, and this holds nothing.
class CurrentRoutes {
 public:
  explicit CurrentRoutes(const KernelSetup& setup)
      : routes_(setup.routes),
        current_(setup.first_routes.begin(), setup.first_routes.end()),
        addresses_(setup.addresses) {
    if (routes_.empty()) return;
    own_addresses_.assign(addresses_.begin(), addresses_.end());
    addresses_ = own_addresses_;
  }

  // By PageId. A page whose current route has ended counts as not mapped.
  std::span<const PageAddress> addresses() const { return addresses_; }

  RouteId Of(PageId page) const {
    return Index(page) < current_.size() ? current_[Index(page)] : kNoRoute;
  }
  bool Overwrites(PageId page) const {
    return Of(page) != kNoRoute && routes_[Index(Of(page))].overwrites;
  }

  // Returns the route that it had. `route` may be kNoRoute.
  RouteId Turn(PageId page, RouteId route) {
    PageAddress& address = own_addresses_[Index(page)];
    if (route == kNoRoute) {
      address.file = kNotMapped.file;
    } else {
      address = routes_[Index(route)].address;
    }
    return std::exchange(current_[Index(page)], route);
  }

 private:
  std::span<const Route> routes_;
  std::vector<RouteId> current_;
  std::vector<PageAddress> own_addresses_;
  std::span<const PageAddress> addresses_;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_CURRENT_ROUTES_H_
