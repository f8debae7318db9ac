#include "base/parallel.h"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace pagesim {
namespace {

// A thread reserves a stack and an arena of malloc's. Under a limit on address
// space, most of that must be left for the work itself.
size_t ThreadsThatFit() {
  constexpr uint64_t kBytesOfThread = uint64_t{72} << 20;
  rlimit limit{.rlim_cur = RLIM_INFINITY, .rlim_max = RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  return 1 + limit.rlim_cur / 4 / kBytesOfThread;
}

}  // namespace

size_t AvailableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0)
    return static_cast<size_t>(CPU_COUNT(&cores));
  return std::max(1U, std::thread::hardware_concurrency());
}

std::jthread TryToStart(std::function<void(std::stop_token)> work) {
  if (ThreadsThatFit() == 1) return {};
  // The standard library has no other way to report this failure.
  try {
    return std::jthread(std::move(work));
  } catch (const std::system_error&) {
    return {};
  }
}

void InParallel(uint64_t jobs, size_t threads,
                absl::FunctionRef<void(uint64_t)> run) {
  std::atomic<uint64_t> taken = 0;
  const auto work = [&] {
    for (uint64_t job = taken++; job < jobs; job = taken++) run(job);
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 <
         std::min<uint64_t>({threads, jobs, ThreadsThatFit()})) {
    helpers.push_back(TryToStart([&](const std::stop_token&) { work(); }));
    if (!helpers.back().joinable()) break;
  }
  work();
}

}  // namespace pagesim
