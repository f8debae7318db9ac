// Frames in an order of the policy's choosing, able to name the first that is
// outside the window without passing the same frames of the window again and
// again.
//
// If the front frame is in the window, it is *parked*: it is set aside, with a
// ticket that records its turn. Once it leaves the window it is *released* into
// a heap of tickets. Parked and released frames came off the front, so they
// precede everything still in line.

#ifndef PAGESIM_REPLACEMENT_CONTAINERS_FRAME_QUEUE_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_FRAME_QUEUE_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/containers/log_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class FrameQueue {
 public:
  // A policy that moves or removes a frame at every hit says so. A page leaves
  // a true window by being referenced, so its frame then needs no release.
  enum class Hits : uint8_t { kMayLeaveInPlace, kAlwaysMove };

  explicit FrameQueue(const PolicySetup& setup,
                      Hits hits = Hits::kMayLeaveInPlace)
      : window_(setup.window),
        hints_(setup.hints),
        line_(setup.frames.size(), setup.frames.size()),
        releases_(window_.enabled() &&
                  (hits == Hits::kMayLeaveInPlace || !window_.is_exact())),
        tickets_(releases_ ? setup.frames.size() : 0),
        parked_(tickets_.size(), tickets_.size()) {
    released_.reserve(tickets_.size());
  }

  size_t size() const { return size_; }
  bool Contains(FrameId frame) const { return line_.ContainsOrIsAside(frame); }

  // PushBack takes a frame that is not a member, and the others one that is.
  void PushBack(FrameId frame) {
    line_.PushBack(frame);
    ++size_;
  }
  void MoveToBack(FrameId frame) { line_.PushBack(frame); }
  void Remove(FrameId frame) {
    line_.Remove(frame);
    --size_;
  }

  // The first, in the window or not, for moves that are no evictions. There
  // must be one. Not for Hits::kAlwaysMove.
  FrameId First() {
    if (releases_) {
      for (FrameId frame = parked_.Front(); frame != kNoFrame;
           frame = parked_.Front()) {
        if (line_.IsAside(frame)) return frame;
        parked_.Remove(frame);
      }
    }
    return line_.Front();
  }
  FrameId PopFirst() {
    const FrameId frame = First();
    Remove(frame);
    return frame;
  }

  // kNoFrame if there is none.
  FrameId FirstOutsideWindow() {
    if (!released_.empty()) {
      if (const FrameId frame = FirstReleased(); frame != kNoFrame)
        return frame;
    }
    while (true) {
      const FrameId frame = line_.Front(
          [this](auto soon, auto later) { hints_.MayEvictSoon(soon, later); });
      if (frame == kNoFrame || !window_.Covers(frame)) return frame;
      line_.SetAside(frame);
      if (!releases_) continue;
      Park(frame, ++last_ticket_);
      parked_.PushBack(frame);
    }
  }

  // In order. The window must not be exact, or parked frames are left out.
  template <typename Visit>
  void ForEach(Visit visit) const {
    parked_.ForEach([&](FrameId frame) {
      if (line_.IsAside(frame)) visit(frame);
    });
    line_.ForEach(visit);
  }

  // The policy passes its OnLeaveWindow on to this.
  void OnLeaveWindow(FrameId frame) {
    if (!releases_ || !line_.IsAside(frame) || tickets_[frame] == kReleased)
      return;
    released_.emplace_back(std::exchange(tickets_[frame], kReleased), frame);
    std::ranges::push_heap(released_, std::greater());
  }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    line_.CacheAhead(frame);
  }

 private:
  static constexpr uint64_t kReleased = 0;

  void Park(FrameId frame, uint64_t ticket) {
    tickets_[frame] = ticket;
    window_.Watch(frame);
  }

  // Drops frames that have moved or gone since their release. The line parks
  // no frame until the heap is empty, so none is ever in the heap twice.
  [[gnu::noinline]] FrameId FirstReleased() {
    while (!released_.empty()) {
      const auto [ticket, frame] = released_.front();
      if (line_.IsAside(frame)) {
        if (!window_.Covers(frame)) return frame;
        Park(frame, ticket);
      }
      std::ranges::pop_heap(released_, std::greater());
      released_.pop_back();
    }
    return kNoFrame;
  }

  WindowView window_;
  const EvictionHints& hints_;
  LogQueue<FrameId> line_;
  bool releases_;
  IdArray<FrameId, uint64_t> tickets_;
  LogQueue<FrameId> parked_;  // By ticket. Some may have moved or gone since.
  LargeVector<std::pair<uint64_t, FrameId>> released_;
  uint64_t last_ticket_ = 0;
  size_t size_ = 0;
};

// A policy with two lists turns to the other when the one that it prefers has
// nothing to evict.
inline FrameId FirstOutsideWindow(FrameQueue& preferred, FrameQueue& other) {
  const FrameId frame = preferred.FirstOutsideWindow();
  return frame != kNoFrame ? frame : other.FirstOutsideWindow();
}

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_FRAME_QUEUE_H_
