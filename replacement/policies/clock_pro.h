// CLOCK-Pro, from Jiang, Chen and Zhang, "CLOCK-Pro: An Effective Improvement
// of the CLOCK Replacement" (2005). It brings the idea of lirs.h to a kernel,
// which sees accessed bits and not each reference.
//
// A page that is reused after a short gap is *hot*, and any other is *cold*.
// Only cold pages are evicted. A cold page gets a *test period*, which goes on
// even after its eviction. If it is referenced during that period, it has come
// back sooner than the oldest hot page has, and so it turns hot. Until memory
// first fills, new pages are hot as far as there is room for hot pages. After
// that, a new page starts cold and on test.
//
// The paper keeps all pages in one ring, in which three hands go round:
//
//                      hot hand      cold hand     test hand
//                         v              v             v
//     oldest ...  H   c   H   n   H   H  c   H   c     n   c  ... newest
//
//     H: hot    c: cold and resident    n: evicted, but still on test
//
// - The *cold hand* finds the victim. It stops at each resident cold page. If
//   the accessed bit is clear, it evicts the page. If the bit is set, a page on
//   test turns hot, and any other starts a new test.
// - The *hot hand* runs when there are more hot pages than the *hot share*
//   allows. It clears their accessed bits, and turns the first one cold whose
//   bit was clear. It ends the test of each cold page that it passes, as that
//   page has now waited longer than the oldest hot one.
// - The *test hand* runs when more evicted pages are on test than there are
//   frames. It ends the oldest tests, which bounds what the policy remembers.
//
// The hot share adapts, and starts at nearly all of memory. A page that passes
// its test shows that cold pages deserve more room, so the share shrinks by one
// frame. A test that ends in vain makes it grow by one.
//
// We keep a queue for each hand, and a time for each page in place of its
// position in the ring. In the ring, the hot hand carries the boundary between
// oldest and newest along, so a resident cold page that it passes counts as new
// again. Here that page keeps its place in the cold hand's queue.

#ifndef PAGESIM_REPLACEMENT_POLICIES_CLOCK_PRO_H_
#define PAGESIM_REPLACEMENT_POLICIES_CLOCK_PRO_H_

#include <algorithm>
#include <cstdint>

#include "base/containers/counted_queue.h"
#include "replacement/containers/frame_queue.h"
#include "replacement/containers/ghost_queue.h"
#include "replacement/parameters.h"

namespace pagesim {

class ClockPro {
 public:
  static constexpr Parameter kParameters[] = {
      {"cold", 1, 0, 50,
       "the least percentage of the frames (at least one) for cold pages, and "
       "also for hot pages"},
  };
  static constexpr PolicyInfo kInfo = {.name = "clock-pro",
                                       .sees = Sees::kBits,
                                       .hooks = kOnMiss | kOnFree,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "Tells hot pages from cold by reuse distance, from accessed bits.",
      .reason = "the first cold page found not accessed"};

  explicit ClockPro(const PolicySetup& setup)
      : frames_(setup.frames),
        bits_(setup.bits),
        least_share_(std::max<size_t>(PercentOfFrames(setup, "cold"), 1)),
        most_share_(setup.capacity - least_share_),
        hot_share_(most_share_),
        cold_(setup),
        hot_(frames_.size(), frames_.size()),
        tests_(frames_.pages(), 2 * frames_.size() + 1),
        queued_at_(frames_.pages()) {}

  void OnMiss(PageId page) {
    is_returning_ = PassesTest(page);
    if (is_returning_) --ghosts_;
  }

  void OnLoad(FrameId frame) {
    bits_.ClearAccessed(frame);
    Queue(frame, is_returning_ || (is_filling_ && hot_.size() < hot_share_));
    while (ghosts_ > frames_.size()) FailOldestTest();  // The test hand.
  }

  // The cold hand.
  FrameId ChooseVictim() {
    while (true) {
      const FrameId frame = cold_.FirstOutsideWindow();
      if (frame == kNoFrame) {
        RunHotHand();
      } else if (bits_.TakeAccessed(frame)) {
        cold_.Remove(frame);
        Queue(frame, PassesTest(frames_.PageIn(frame)));
      } else {
        return frame;
      }
    }
  }

  void OnEvict(FrameId frame) {
    is_filling_ = false;
    if (!hot_.Remove(frame)) cold_.Remove(frame);
    if (tests_.Contains(frames_.PageIn(frame))) ++ghosts_;
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame && !hot_.Remove(frame)) cold_.Remove(frame);
    if (tests_.Remove(page) && frame == kNoFrame) --ghosts_;
  }

  void OnLeaveWindow(FrameId frame) { cold_.OnLeaveWindow(frame); }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    tests_.CacheAhead(page);
    queued_at_.CacheAhead(page);
  }

  void Show(StateWriter& state) const {
    state.Line("cold", cold_);
    state.Line("hot", hot_);
    state.Line("on test", tests_);
    state.Number("hot share", static_cast<double>(hot_share_));
  }

 private:
  void Queue(FrameId frame, bool is_hot) {
    queued_at_[frames_.PageIn(frame)] = ++time_;
    if (is_hot) {
      hot_.PushBack(frame);
      while (hot_.size() > hot_share_) RunHotHand();
    } else {
      cold_.PushBack(frame);
      tests_.PushBack(frames_.PageIn(frame));
    }
  }

  // Runs until it has turned one page cold.
  void RunHotHand() {
    while (true) {
      const FrameId frame = hot_.PopFront();
      uint64_t& queued_at = queued_at_[frames_.PageIn(frame)];
      while (!tests_.empty() && queued_at_[tests_.Front()] < queued_at)
        FailOldestTest();
      if (!bits_.TakeAccessed(frame)) return cold_.PushBack(frame);
      queued_at = ++time_;
      hot_.PushBack(frame);
    }
  }

  bool PassesTest(PageId page) {
    if (!tests_.Remove(page)) return false;
    if (hot_share_ > least_share_) --hot_share_;
    return true;
  }

  void FailOldestTest() {
    if (frames_.FrameOf(tests_.PopFront()) == kNoFrame) --ghosts_;
    if (hot_share_ < most_share_) ++hot_share_;
  }

  const FrameTable& frames_;
  FrameBits bits_;
  size_t least_share_;
  size_t most_share_;
  size_t hot_share_;
  FrameQueue cold_;
  CountedQueue<FrameId> hot_;
  GhostQueue tests_;
  IdArray<PageId, uint64_t> queued_at_;
  uint64_t time_ = 0;
  size_t ghosts_ = 0;  // Pages on test that are not resident.
  bool is_filling_ = true;
  bool is_returning_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_CLOCK_PRO_H_
