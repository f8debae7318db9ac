// Watches a user's code as it runs in our process. If that crashes, hangs,
// allocates or exits, the supervisor says where, and ends the process with
// kPolicyFailedStatus. It guards against mistakes, not against malice.

#ifndef PAGESIM_REPLACEMENT_PLUGIN_SUPERVISOR_H_
#define PAGESIM_REPLACEMENT_PLUGIN_SUPERVISOR_H_

#include <csignal>
#include <cstdint>
#include <string>
#include <utility>

#include "absl/strings/string_view.h"
#include "base/backtrace.h"
#include "replacement/plugin/library.h"

namespace pagesim {

class Supervisor {
 public:
  // While any lives, standard output leads to standard error, where a printf
  // spoils no result. `time` is the present reference, or 0.
  Supervisor(absl::string_view name, const Library& library,
             const uint64_t& time);
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;
  ~Supervisor();

  // Sends a failure there and not to standard error, with what `postscript`
  // then holds.
  static void ReportTo(int descriptor, const std::string& postscript);

  template <typename Code>
  void Run(const char* hook, Code code) {
    hook_ = hook;
    ticks_ = 0;
    running_ = this;
    code();
    running_ = nullptr;
    if (allocation_.depth > 0) [[unlikely]]
      FailForAllocation();
  }

  // "NAME: HOOK `what`, at reference N. `advice`", and the stack.
  [[noreturn]] void Fail(absl::string_view what, absl::string_view advice,
                         const CallStack& stack = CallStack::Capture()) const;

 private:
  static void Install();
  static void OnCrash(int signal, siginfo_t* info, void* context);
  static void OnTick(int signal, siginfo_t* info, void* context);
  static void OnExit(int status, void* unused);
  static bool OnAllocation(size_t bytes);
  [[noreturn]] void FailForAllocation() const;

  static inline thread_local Supervisor* volatile running_ = nullptr;

  std::string name_;
  const Library& library_;
  const uint64_t& time_;
  const char* hook_ = "";
  volatile int ticks_ = 0;  // Of the timer, within this call of a hook.
  CallStack allocation_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_SUPERVISOR_H_
