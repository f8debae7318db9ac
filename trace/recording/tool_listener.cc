#include "trace/recording/tool_listener.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <optional>
#include <vector>

#include "absl/container/btree_map.h"
#include "base/status.h"
#include "host/process_status.h"
#include "trace/recording/signal_relay.h"
#include "trace/recording/tool/wire.h"

namespace pagesim {
namespace {

class ToolListener {
 public:
  ToolListener(const Launched& valgrind, bool follows_children,
               RawStacks* stacks, Emitter& out)
      : socket_(valgrind.from_valgrind.get()),
        first_process_(valgrind.process),
        tree_(*valgrind.tree),
        out_(out),
        messages_(static_cast<uint64_t>(valgrind.process), follows_children,
                  stacks, out) {
    const timeval patience = {0, std::chrono::microseconds(kRound).count()};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
  }

  absl::StatusOr<ProcessHistory> Listen() {
    std::vector<uint64_t> words(kWireMostWords);
    // A child that is not recorded may keep the socket open for Valgrind's log.
    while (!out_.done() && !is_over_) {
      const ssize_t bytes =
          read(socket_, words.data(), words.size() * sizeof(uint64_t));
      if (bytes == 0 && HasHungUp()) break;
      if (bytes < 0 && errno != EAGAIN && errno != EINTR)
        return SystemError("cannot read");
      if (bytes > 0) {
        bytes_read_ += static_cast<uint64_t>(bytes);
        PAGESIM_RETURN_IF_ERROR(
            messages_.Take(words, static_cast<size_t>(bytes)));
      }
      if (SignalRelay::TakeEndOfWarmup()) EndWarmup();
      if (Clock::now() >= next_round_) MakeRound();
      BuryTheSilent();
    }
    for (const uint64_t id : messages_.Living()) messages_.Bury(id);
    return messages_.history();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kRound{100};
  // How long the program's children get to end, once it has been stopped.
  static constexpr std::chrono::seconds kGrace{5};

  uint64_t BytesSent() const {
    int waiting = 0;
    ioctl(socket_, FIONREAD, &waiting);
    return bytes_read_ + static_cast<uint64_t>(waiting);
  }

  // Valgrind's log has empty messages too.
  bool HasHungUp() const {
    pollfd watched = {socket_, POLLIN, 0};
    poll(&watched, 1, 0);
    return (watched.revents & POLLHUP) != 0 && BytesSent() == bytes_read_;
  }

  void EndWarmup() {
    messages_.EndWarmup();
    out_.options().note("the warm-up ends here");
  }

  void MakeRound() {
    const bool first_has_ended = ProcessStatus::Of(first_process_).has_ended();
    const std::vector<uint64_t> living = messages_.Living();
    is_over_ = first_has_ended && living.empty() && BytesSent() == bytes_read_;
    for (const uint64_t id : living) {
      if (ProcessStatus::Of(static_cast<pid_t>(id)).has_ended())
        silent_from_.try_emplace(id, BytesSent());
    }
    tree_.ReapOrphans(first_process_);
    if (SignalRelay::stop_signal() != 0) HurryUp(first_has_ended);
    next_round_ = Clock::now() + kRound;
  }

  void HurryUp(bool first_has_ended) {
    constexpr int kRoundsOfSilence = 20;
    if (!first_has_ended && ++rounds_stopping_ == kRoundsOfSilence) {
      out_.options().note(
          "waiting for the program to end; to kill it and save the trace, "
          "press Ctrl-C or send the signal again");
    }
    if (first_has_ended && !kill_at_) {
      tree_.Signal(SIGTERM);
      kill_at_ = Clock::now() + kGrace;
    }
    if (SignalRelay::has_killed() || (kill_at_ && Clock::now() >= *kill_at_))
      tree_.Kill();
  }

  void BuryTheSilent() {
    absl::erase_if(silent_from_, [&](const auto& entry) {
      const auto [id, from] = entry;
      if (from <= bytes_read_) messages_.Bury(id);
      return from <= bytes_read_;
    });
  }

  int socket_;
  pid_t first_process_;
  const ProcessTree& tree_;
  Emitter& out_;
  ToolMessages messages_;
  uint64_t bytes_read_ = 0;
  // For each process that has ended, where its messages end at the latest.
  absl::btree_map<uint64_t, uint64_t> silent_from_;
  Clock::time_point next_round_ = Clock::now() + kRound;
  std::optional<Clock::time_point> kill_at_;
  int rounds_stopping_ = 0;
  bool is_over_ = false;
};

}  // namespace

absl::StatusOr<ProcessHistory> ListenToTool(const Launched& valgrind,
                                            bool follows_children,
                                            RawStacks* stacks, Emitter& out) {
  return ToolListener(valgrind, follows_children, stacks, out).Listen();
}

}  // namespace pagesim
