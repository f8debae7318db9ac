#ifndef PAGESIM_BASE_PARALLEL_H_
#define PAGESIM_BASE_PARALLEL_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stop_token>
#include <thread>

#include "absl/functional/function_ref.h"

namespace pagesim {

// The cores that this process may use.
size_t AvailableCores();

// A thread that runs `work`. If the system will not give one, the result is not
// joinable, and the caller must do without.
std::jthread TryToStart(std::function<void(std::stop_token)> work);

// Calls `run(job)` for each job below `jobs`, starting them in order. It uses
// fewer than `threads` if the system's limits call for that.
void InParallel(uint64_t jobs, size_t threads,
                absl::FunctionRef<void(uint64_t)> run);

}  // namespace pagesim

#endif  // PAGESIM_BASE_PARALLEL_H_
