#include "replacement/plugin/shared_core.h"

#include <filesystem>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace pagesim {

// If a call fails, the run is only slower.
SharedCore::SharedCore(pid_t child) {
  if (count_++ == 0)
    sched_getaffinity(0, sizeof(cores_before_), &cores_before_);
  const int core = sched_getcpu();
  if (core < 0 || CPU_COUNT(&cores_before_) == 0) return;
  cpu_set_t one = {};
  CPU_SET(static_cast<size_t>(core), &one);
  sched_setaffinity(0, sizeof(one), &one);
  std::error_code error;
  for (std::filesystem::directory_iterator
           task(absl::StrCat("/proc/", child, "/task"), error),
       end;
       !error && task != end; task.increment(error)) {
    if (pid_t thread = 0;
        absl::SimpleAtoi(task->path().filename().string(), &thread))
      sched_setaffinity(thread, sizeof(one), &one);
  }
}

SharedCore::~SharedCore() {
  if (--count_ == 0)
    sched_setaffinity(0, sizeof(cores_before_), &cores_before_);
}

}  // namespace pagesim
