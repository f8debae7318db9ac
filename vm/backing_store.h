// The slow device behind the frames, for runs in which its transfers overlap
// the program.
//
// A frame's transfers follow one another: its old page goes out before its new
// one comes in. The store makes a few at once, first come first served. A
// zero-fill needs no store. The program stalls only when it uses a page that
// has not yet arrived. It never waits for a page that is being written out and
// stays in its frame.

#ifndef PAGESIM_VM_BACKING_STORE_H_
#define PAGESIM_VM_BACKING_STORE_H_

#include <algorithm>
#include <cstdint>

#include "base/containers/id_array.h"
#include "base/containers/nearly_sorted_queue.h"
#include "vm/machine_config.h"

namespace pagesim {

class BackingStore {
 public:
  BackingStore(const MachineConfig& config, size_t frames)
      : latencies_(config.latencies),
        frames_(frames),
        channels_free_at_(config.queue_depth) {}

  void ZeroFill(FrameId frame) {
    Times& times = frames_[frame];
    times.arrives_at = times.idle_at =
        std::max(now_, times.idle_at) + latencies_.zero_fill;
  }
  // From swap or from a file, which take the same time.
  void Read(FrameId frame) {
    frames_[frame].arrives_at = Transfer(frame, latencies_.swap_in);
  }
  void WriteBack(FrameId frame) { Transfer(frame, latencies_.write_back); }

  // Lets time pass until the frame's page has arrived. Returns whether that
  // meant waiting.
  bool Await(FrameId frame) {
    const double arrives_at = frames_[frame].arrives_at;
    // With latencies in fractions of a nanosecond, rounding can part two times
    // that are equal.
    const double rounding = std::min(now_ * 0x1p-46, 0.25);
    const bool waits = arrives_at - now_ > rounding;
    stall_ += std::max(arrives_at - now_, 0.0);
    now_ = std::max(arrives_at, now_);
    return waits;
  }

  void Pass(double nanoseconds) { now_ += nanoseconds; }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    frames_.CacheAhead(frame);
  }

  double stall() const { return stall_; }
  void ResetStall() { stall_ = 0; }

 private:
  struct Times {
    double arrives_at = 0;  // The page that it holds.
    double idle_at = 0;     // Its last transfer ends.
  };

  // Returns when it ends.
  double Transfer(FrameId frame, double latency) {
    double& idle_at = frames_[frame].idle_at;
    idle_at = std::max({now_, channels_free_at_.Pop(), idle_at}) + latency;
    channels_free_at_.Push(idle_at);
    return idle_at;
  }

  Latencies latencies_;
  IdArray<FrameId, Times> frames_;
  NearlySortedQueue channels_free_at_;
  double now_ = 0;
  double stall_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_BACKING_STORE_H_
