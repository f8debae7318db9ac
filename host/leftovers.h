// Files and processes that must not outlive pagesim, however it ends.
//
// Destructors do not run after Ctrl-C, a crash or SIGKILL. So a small process,
// the janitor, keeps a list, and clears up what is on it when pagesim has gone.

#ifndef PAGESIM_HOST_LEFTOVERS_H_
#define PAGESIM_HOST_LEFTOVERS_H_

#include <sys/types.h>

#include <string>
#include <utility>

namespace pagesim {

// While it lives, the janitor has something on its list.
class Leftover {
 public:
  // A file, or a folder with all that is in it.
  static Leftover OfPath(const std::string& path);
  // The processes of a session.
  static Leftover OfSession(pid_t leader);

  Leftover(Leftover&& other) noexcept
      : entry_(std::exchange(other.entry_, {})) {}
  Leftover& operator=(Leftover&& other) noexcept {
    std::swap(entry_, other.entry_);
    return *this;
  }
  ~Leftover();

 private:
  explicit Leftover(std::string entry);

  std::string entry_;
};

// A child that was forked calls this first. It gets no janitor, because its
// parent clears up after it.
void LeaveLeftoversToParent();

// Names the output file that is being written, or null for none. That is too
// common a case to start a janitor for, so only ClearUpLeftovers removes it.
void SetUnfinishedFile(const char* path);

// Removes the unfinished file, and waits until the janitor has cleared up. It
// is safe in a signal handler, and is for ways out of the process that run no
// destructors. Fatal signals call it by themselves.
void ClearUpLeftovers();

}  // namespace pagesim

#endif  // PAGESIM_HOST_LEFTOVERS_H_
