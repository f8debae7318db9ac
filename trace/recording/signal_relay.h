#ifndef PAGESIM_TRACE_RECORDING_SIGNAL_RELAY_H_
#define PAGESIM_TRACE_RECORDING_SIGNAL_RELAY_H_

#include <sys/types.h>

#include <array>
#include <csignal>

namespace pagesim {

// While it lives, the signals that would end pagesim go to the program that it
// records, so that the recording ends as the program does. A second one kills
// the program. Only one may live at a time.
class SignalRelay {
 public:
  explicit SignalRelay(pid_t program);
  SignalRelay(const SignalRelay&) = delete;
  SignalRelay& operator=(const SignalRelay&) = delete;
  ~SignalRelay();

  // Before the program is waited for, as its id may then be used again.
  static void ForgetProgram();

  // The first that came, or 0.
  static int stop_signal();
  static bool has_killed();
  // Whether SIGUSR1 has come since the last call.
  static bool TakeEndOfWarmup();

 private:
  static constexpr std::array kSignals = {SIGINT, SIGQUIT, SIGTERM, SIGHUP,
                                          SIGUSR1};

  std::array<struct sigaction, kSignals.size()> previous_{};
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_SIGNAL_RELAY_H_
