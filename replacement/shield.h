#ifndef PAGESIM_REPLACEMENT_SHIELD_H_
#define PAGESIM_REPLACEMENT_SHIELD_H_

#include "base/ids.h"
#include "prefetch/prefetch_queue.h"
#include "replacement/frame_table.h"

namespace pagesim {

// What a policy sees of lookahead: chiefly, whether a frame's page is in the
// window. Such a frame is *shielded*. With no lookahead, none is. The answers
// hold during ChooseVictim only.
class Shield {
 public:
  Shield(const FrameTable& frames, PrefetchQueue& queue, bool is_exact)
      : frames_(frames),
        queue_(queue),
        enabled_(queue.enabled()),
        is_exact_(is_exact) {}

  bool enabled() const { return enabled_; }
  // Whether a page leaves the window only by being requested.
  bool is_exact() const { return is_exact_; }

  // One past the last request of a true window.
  Position end() const { return queue_.end(); }

  // The window's requests, for a policy that steers it. None without lookahead.
  std::span<const Reference> Upcoming() const { return queue_.requests(); }

  bool Covers(FrameId frame) const {
    return enabled_ && queue_.Contains(frames_.PageIn(frame));
  }

  // Asks for OnUnshield(frame) no later than when its page leaves the window. A
  // policy that sets a shielded frame aside until then never looks at it
  // twice, so it stays fast when nearly every frame is shielded.
  void Watch(FrameId frame) { queue_.Watch(frames_.PageIn(frame)); }

 private:
  const FrameTable& frames_;
  PrefetchQueue& queue_;
  bool enabled_;
  bool is_exact_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_SHIELD_H_
