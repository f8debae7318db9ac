#ifndef PAGESIM_HOST_PROCESS_TREE_H_
#define PAGESIM_HOST_PROCESS_TREE_H_

#include <sys/types.h>

#include <vector>

namespace pagesim {

// The processes that we start from now on, with all that they start. Unlike a
// session, it leaves them their terminal. While it lives we adopt their
// orphans, so none can leave it.
class ProcessTree {
 public:
  ProcessTree();
  ProcessTree(const ProcessTree&) = delete;
  ProcessTree& operator=(const ProcessTree&) = delete;
  ~ProcessTree();

  void Signal(int signal) const;
  // It gives them a moment to go.
  void Kill() const;
  // Waits for the orphans that have ended. `own` is the child that we started.
  void ReapOrphans(pid_t own) const;

 private:
  std::vector<pid_t> Members() const;

  std::vector<pid_t> earlier_children_;
};

}  // namespace pagesim

#endif  // PAGESIM_HOST_PROCESS_TREE_H_
