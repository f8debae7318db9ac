#ifndef PAGESIM_CLI_GRID_FLAGS_H_
#define PAGESIM_CLI_GRID_FLAGS_H_

#include "analysis/grid.h"
#include "cli/flags.h"

namespace pagesim {

Flags GridFlags(Grid& grid);

// A built-in policy or a file. The compiler's warnings go to standard error.
absl::StatusOr<PolicyChoice> ParsePolicy(absl::string_view spec);

}  // namespace pagesim

#endif  // PAGESIM_CLI_GRID_FLAGS_H_
