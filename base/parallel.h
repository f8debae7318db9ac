#ifndef PAGESIM_BASE_PARALLEL_H_
#define PAGESIM_BASE_PARALLEL_H_

#include <cstddef>
#include <cstdint>

#include "absl/functional/function_ref.h"

namespace pagesim {

// The cores that this process may use.
size_t AvailableCores();

// Calls `run(job)` for each job below `jobs`, starting them in order.
void InParallel(uint64_t jobs, size_t threads,
                absl::FunctionRef<void(uint64_t)> run);

}  // namespace pagesim

#endif  // PAGESIM_BASE_PARALLEL_H_
