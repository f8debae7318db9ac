#include "trace/recording/signal_relay.h"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdint>

namespace pagesim {
namespace {

std::atomic<pid_t> relayed_program = 0;
std::atomic<int> first_signal = 0;
std::atomic<std::chrono::steady_clock::time_point> first_signal_at;
std::atomic<bool> has_sent_kill = false;
std::atomic<bool> is_warm = false;

void Relay(int signal, siginfo_t* info, void* /*context*/) {
  if (signal == SIGUSR1) return is_warm.store(true);
  const int saved_errno = errno;
  const pid_t program = relayed_program;
  const auto now = std::chrono::steady_clock::now();
  if (int none = 0; first_signal.compare_exchange_strong(none, signal)) {
    first_signal_at = now;
    // A terminal has signalled the whole group already.
    if (program > 0 &&
        (info->si_code != SI_KERNEL || getpgid(program) != getpgrp()))
      kill(program, signal);
  } else if (now - first_signal_at.load() > std::chrono::seconds(1)) {
    // Any sooner, it is the same one again: `timeout` sends it to us, and then
    // to our group.
    has_sent_kill = true;
    if (program > 0) kill(program, SIGKILL);
  }
  errno = saved_errno;
}

}  // namespace

SignalRelay::SignalRelay(pid_t program) {
  relayed_program = program;
  first_signal = 0;
  has_sent_kill = is_warm = false;
  struct sigaction action = {};
  action.sa_sigaction = Relay;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  for (size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &previous_[i]);
    // One that is ignored, as under nohup, stays so.
    if (previous_[i].sa_handler != SIG_IGN)
      sigaction(kSignals[i], &action, nullptr);
  }
}

SignalRelay::~SignalRelay() {
  for (size_t i = 0; i < kSignals.size(); ++i)
    sigaction(kSignals[i], &previous_[i], nullptr);
}

void SignalRelay::ForgetProgram() { relayed_program = 0; }
int SignalRelay::stop_signal() { return first_signal; }
bool SignalRelay::has_killed() { return has_sent_kill; }
bool SignalRelay::TakeEndOfWarmup() { return is_warm.exchange(false); }

}  // namespace pagesim
