#include "base/parallel.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

namespace pagesim {

size_t AvailableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0)
    return static_cast<size_t>(CPU_COUNT(&cores));
  return std::max(1U, std::thread::hardware_concurrency());
}

void InParallel(uint64_t jobs, size_t threads,
                absl::FunctionRef<void(uint64_t)> run) {
  std::atomic<uint64_t> taken = 0;
  const auto work = [&] {
    for (uint64_t job = taken++; job < jobs; job = taken++) run(job);
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < std::min(threads, jobs))
    helpers.emplace_back(work);
  work();
}

}  // namespace pagesim
