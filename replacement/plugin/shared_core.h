#ifndef PAGESIM_REPLACEMENT_PLUGIN_SHARED_CORE_H_
#define PAGESIM_REPLACEMENT_PLUGIN_SHARED_CORE_H_

#include <sched.h>
#include <sys/types.h>

namespace pagesim {

// While one of these lives, the calling thread and a child keep to the core
// that the caller was on. The two take strict turns, so a second core gains
// nothing, and waking it at each turn would take more than half of the time.
class SharedCore {
 public:
  explicit SharedCore(pid_t child);
  SharedCore(const SharedCore&) = delete;
  SharedCore& operator=(const SharedCore&) = delete;
  ~SharedCore();

 private:
  static inline int count_ = 0;
  static inline cpu_set_t
      cores_before_;  // Before the first of those that live.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_SHARED_CORE_H_
