// What a replacement policy is. The pager owns residency and counts; a policy
// only orders frames. It sizes its state in its constructor and never
// allocates afterwards.

#ifndef PAGESIM_REPLACEMENT_POLICY_H_
#define PAGESIM_REPLACEMENT_POLICY_H_

#include <array>
#include <concepts>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "base/backing.h"
#include "base/ids.h"
#include "base/next_uses.h"
#include "base/spec.h"
#include "prefetch/lookahead.h"
#include "prefetch/next_use_predictor.h"
#include "replacement/frame_bits.h"
#include "replacement/frame_table.h"
#include "replacement/policy_state.h"
#include "replacement/shadow_memory.h"
#include "replacement/window_view.h"

namespace pagesim {

// What a policy is told, beyond loads and evictions.
enum class Sees : uint8_t {
  kLoads,  // Nothing more.
  // What it reads from PolicySetup::bits. It may have OnHit(frame), but only to
  // learn which bits are worth reading.
  kBits,
  kEveryReference,  // OnHit(frame).
  kPredictions,     // OnReference(frame, now), and PolicySetup::next_use.
  kFuture,          // OnReference(frame, now), and PolicySetup::references.
};

struct PolicyInfo {
  const char* name;
  // What textbooks also call it.
  std::array<const char*, 3> aliases = {};
  const char* summary;
  // Why a victim goes, for `explain`. {used} and {next} stand for the times of
  // its last and next reference, and {line} for the line that it was in.
  const char* reason;
  // Where one of these is given, it takes the place of `reason`: for a dirty
  // victim, and for one that had a second chance in the same search.
  const char* reason_if_dirty = nullptr;
  const char* reason_after_lap = nullptr;
  // All that a student must know to work it by hand, where `summary` leaves
  // something open. {NAME} stands for a parameter's value, and {NAME?A|B} for A
  // if that is 0 and otherwise for B.
  const char* rule = nullptr;
  Sees sees;
  WindowUse window = WindowUse::kSlides;
  // The proven competitive ratio, with k frames and strong lookahead l.
  const char* ratio = nullptr;
  bool is_randomised = false;
  // It remembers evicted pages. OnMiss(page) then comes before each load and
  // the eviction that makes room for it. CacheGhostAhead(page) should fetch
  // that memory into the host's cache.
  bool has_ghosts = false;
  // OnTick() comes after every so many references. It needs kTickParameter.
  bool ticks = false;
  // Show() gives all that it remembers, and that has finitely many values. So
  // its worst case can be searched for.
  bool has_finite_state = false;
  // Room for one page is made by evicting while EvictsAnother().
  bool evicts_many = false;
  // It is a model of Linux. It keeps PolicySetup::vmstat, and has
  // ChooseVictims() in place of ChooseVictim(). That gives a batch of at least
  // one frame, all of which the pager evicts. The policy lets go of them
  // itself, and gets no OnEvict for them.
  bool reclaims_as_linux = false;
  // It takes advice from other policies, by default from these. Each runs in
  // one of PolicySetup::shadows.
  std::array<const char*, 2> advisers = {};
  uint64_t most_frames = UINT64_MAX;
  bool is_external = false;  // See external.h.
  std::span<const Parameter> parameters = {};

  constexpr bool has_advisers() const { return advisers[0] != nullptr; }
  constexpr bool hears_references() const { return sees >= Sees::kPredictions; }
  constexpr bool reads_bits() const {
    return sees == Sees::kBits || is_external;
  }
};

// What one of the papers' block and phase policies asks for, before a reference
// is served.
struct Preparation {
  // Those that are not resident are loaded at once.
  std::span<const PageId> loads = {};
  bool renews_window = false;
  // The window's pages are loaded after the reference.
  bool loads_window = false;
  // OnArrival need not be called for the hits before this position.
  Position idle_until = SIZE_MAX;
};

inline constexpr Parameter kTickParameter = {
    "tick", 0, 0, 1e15,
    "references between timer ticks; 0 is as many as there are frames"};

inline constexpr Parameter kLoadBitParameter = {
    "load-bit", 1, 0, 1, "the accessed bit of a page just loaded"};
inline constexpr Parameter kFifoTiesParameter = {
    "fifo-ties", 0, 0, 1,
    "1 breaks ties by the oldest load, 0 by the oldest use"};

// A span of time that follows the size of memory unless it is given. That keeps
// a scan of all frames in each span at constant cost a reference.
inline size_t WholeOrFrames(const Arguments& arguments, const char* name,
                            uint64_t frames) {
  return arguments.IsOn(name) ? arguments.Whole(name) : frames;
}

// Lets the host fetch the state of likely victims into its cache. It changes no
// decision.
class EvictionHints {
 public:
  // Unless frames come in order, each should come among the `later`, and then
  // among the `soon`.
  virtual void MayEvictSoon(std::span<const FrameId> soon,
                            std::span<const FrameId> later) const = 0;

 protected:
  ~EvictionHints() = default;
};

class ExternalCode;

// What a policy is built from.
struct PolicySetup {
  const FrameTable& frames;
  FrameBits bits;
  WindowView window;
  const EvictionHints& hints;
  // The reference being served, and its place in the trace. They are current
  // in every hook but those of a hit, and there too for a policy that is
  // external or has advisers.
  const Reference& present;
  const Position& now;

  // The frames that were asked for. `frames` leaves out those that the trace
  // has too few pages to fill, so shares and spans of time follow this.
  // It is at most kMostCapacity, which no trace fills, so a share cannot
  // overflow.
  static constexpr uint64_t kMostCapacity = uint64_t{1} << 48;
  uint64_t capacity;
  const Arguments& arguments;
  uint64_t seed;
  // Only if it sees the future.
  std::span<const Reference> references = {};
  const NextUses* next_uses = nullptr;
  NextUsePredictor* next_use = nullptr;  // Only if it sees predictions itself.
  std::span<const std::unique_ptr<ShadowMemory>> shadows = {};
  // By PageId. Either may be empty, and the second may be short.
  std::span<const PageAddress> addresses = {};
  std::span<const Backing> backings = {};
  VmStat* vmstat = nullptr;
  PagingObserver* observer = nullptr;  // See SecondChances.
  const ExternalCode* code = nullptr;  // For an external policy.
  // These three are for one that works in phases.
  uint64_t lookahead = 0;
  Position warmup = 0;
  size_t length = 0;  // Of the trace, with the warm-up.

  // The frames that a parameter's percentage comes to, rounded down.
  size_t PercentOfFrames(const char* name) const {
    return capacity * arguments.Whole(name) / 100;
  }
};

// A hook that kInfo calls for must exist, so a misspelt one does not compile.
//
// OnFree(page, frame) tells that the program has given a page up. The frame is
// kNoFrame if the page was not resident. The policy must drop all that it knows
// of the page, as a live pager goes on to use the id for another. A policy that
// lacks this hook gets OnEvict for a page that was resident.
//
// CacheHitAhead(frame) and CacheVictimAhead(frame) are optional. They only
// fetch into the host's cache what a hit on the frame, or its eviction, will
// read.
template <typename P>
concept Policy =
    std::constructible_from<P, const PolicySetup&> &&
    requires(P policy, FrameId frame, StateWriter state) {
      { P::kInfo } -> std::convertible_to<PolicyInfo>;
      // A page has been put in `frame`.
      policy.OnLoad(frame);

      // The page in `frame` is about to go. When every frame is in the window
      // the pager picks the frame itself, without ChooseVictim.
      policy.OnEvict(frame);
      // See WindowView::Watch. It may come for a frame that is no longer set
      // aside.
      policy.OnLeaveWindow(frame);
      // Between references, writes down what it remembers. This may allocate.
      std::as_const(policy).Show(state);
    } &&
    // At least one page is outside the window. Memory is full, unless there are
    // watermarks.
    (P::kInfo.reclaims_as_linux || requires(P policy) {
      { policy.ChooseVictim() } -> std::same_as<FrameId>;
    }) && (!P::kInfo.reclaims_as_linux || requires(P policy) {
      { policy.ChooseVictims() } -> std::same_as<std::span<const FrameId>>;
    }) && (P::kInfo.sees != Sees::kEveryReference || requires(P policy) {
      policy.OnHit(FrameId{});
    }) && (!P::kInfo.hears_references() || requires(P policy) {
      policy.OnReference(FrameId{}, Position{});
    }) && (P::kInfo.window != WindowUse::kLoadsOnFault || requires(P policy) {
      { policy.OnFault() } -> std::same_as<Preparation>;
    }) && (P::kInfo.window != WindowUse::kRenewsInPhases || requires(P policy) {
      { policy.OnArrival(PageId{}) } -> std::same_as<Preparation>;
    }) && (!P::kInfo.evicts_many || requires(P policy) {
      { policy.EvictsAnother() } -> std::same_as<bool>;
    }) && (!P::kInfo.has_ghosts || requires(P policy) {
      policy.OnMiss(PageId{});
      policy.OnFree(PageId{}, FrameId{});
      policy.CacheGhostAhead(PageId{});
    }) && (!P::kInfo.ticks || requires(P policy) { policy.OnTick(); });

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICY_H_
