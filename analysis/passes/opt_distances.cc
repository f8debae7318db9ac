// One frame always holds the present page. Every other page that is kept is
// *waiting*: from the moment that another page follows it, until its next
// reference. With c spare frames, OPT gives up the wait that ends last whenever
// more than c are open. A reference's distance is the least c with which its
// wait is kept.
//
// We find all those by bisection at once. A pass with some c splits the waits:
//  - Those kept have a distance of at most c. The rest never compete with
//    them, so they form a problem of their own.
//  - Those given up fall to the frames beyond the first c, from the moment
//    that they are given up. That too is a problem of the same kind.
// Each wait goes to one half, so a level of the recursion is one pass in all.

#include "analysis/passes/opt_distances.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/containers/bit_tree.h"
#include "base/next_uses.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

// A wait opens or closes. It is known by the position where it closes.
class WaitEvent {
 public:
  static constexpr size_t kMostPositions = size_t{1} << 31;

  WaitEvent(Position wait, bool opens)
      : bits_(static_cast<uint32_t>(wait << 1 | (opens ? 1 : 0))) {}
  Position wait() const { return bits_ >> 1; }
  bool opens() const { return (bits_ & 1) != 0; }

 private:
  uint32_t bits_;
};

class Bisection {
 public:
  Bisection(std::span<uint32_t> distances, size_t events, Progress* progress)
      : distances_(distances),
        progress_(progress),
        open_(distances.size()),
        is_given_up_(distances.size()) {
    given_up_.reserve(events);
  }

  // The events' distances are above `floor`, and at most `ceiling`. Solving
  // each counts as `worth` towards the progress.
  void Solve(std::span<WaitEvent> events, size_t floor, size_t ceiling,
             double worth) {
    ceiling = std::min(ceiling, floor + events.size() / 2);
    const bool is_solved = ceiling <= floor + 1;
    const double earned =
        is_solved
            ? worth
            : worth / static_cast<double>(std::bit_width(ceiling - floor));
    done_ += earned * static_cast<double>(events.size());
    if (is_solved) {
      for (const WaitEvent event : events)
        distances_[event.wait()] = static_cast<uint32_t>(ceiling);
      return;
    }
    // Most distances of a program are tiny, so a geometric mean finds them
    // sooner.
    const size_t middle =
        ceiling > 4 * floor
            ? std::clamp(static_cast<size_t>(std::sqrt((floor + 1) * ceiling)),
                         floor + 1, ceiling - 1)
            : (floor + ceiling) / 2;
    const size_t kept = Split(events, middle - floor);
    progress_.Reach(static_cast<uint64_t>(done_));
    Solve(events.first(kept), floor, middle, worth - earned);
    Solve(events.subspan(kept), middle, ceiling, worth - earned);
  }

 private:
  // Puts the events of the waits that are kept first, and returns how many.
  size_t Split(std::span<WaitEvent> events, size_t spare_frames) {
    given_up_.clear();
    for (const WaitEvent event : events) {
      if (!event.opens() && is_given_up_[event.wait()]) {
        given_up_.push_back(event);
      } else if (!event.opens()) {
        open_.Erase(event.wait());
        ++spare_frames;
      } else if (spare_frames > 0) {
        open_.Insert(event.wait());
        --spare_frames;
      } else {
        GiveUpOne(event.wait());
      }
    }
    size_t kept = 0;
    for (const WaitEvent event : events) {
      events[kept] = event;
      kept += is_given_up_[event.wait()] ? 0U : 1U;
    }
    std::ranges::copy(given_up_, events.subspan(kept).begin());
    for (const WaitEvent event : given_up_) is_given_up_[event.wait()] = false;
    return kept;
  }

  void GiveUpOne(Position newcomer) {
    const Position last = std::max(newcomer, open_.Largest());
    if (last != newcomer) {
      open_.Erase(last);
      open_.Insert(newcomer);
    }
    is_given_up_[last] = true;
    given_up_.emplace_back(last, true);
  }

  std::span<uint32_t> distances_;
  ProgressPart progress_;
  double done_ = 0;
  BitTree open_;
  std::vector<bool> is_given_up_;
  LargeVector<WaitEvent> given_up_;
};

// Each page gets one more reference after the trace, the most recently used
// first. That is how `opt` ranks pages never used again, and their distances
// are the final depths. `last_request` gives their positions, by page.
LargeVector<WaitEvent> EventsOf(std::span<const Reference> references,
                                std::span<uint32_t> distances,
                                std::vector<uint32_t>& last_request) {
  const NextUses next_uses(references, last_request.size());
  auto after_end = static_cast<uint32_t>(references.size());
  for (Position at = references.size(); at-- > 0;) {
    if (next_uses.After(at) == NextUses::kNever)
      last_request[Index(references[at].page())] = after_end++;
  }
  for (uint32_t page = 0; page < last_request.size(); ++page)
    distances[next_uses.First(PageId{page})] = kFirstUse;

  LargeVector<WaitEvent> events;
  events.reserve(2 * references.size());
  for (Position at = 1; at < references.size(); ++at) {
    const PageId previous = references[at - 1].page();
    if (references[at].page() == previous) continue;
    if (distances[at] != kFirstUse) events.emplace_back(at, false);
    const Position next = next_uses.After(at - 1);
    events.emplace_back(
        next == NextUses::kNever ? last_request[Index(previous)] : next, true);
  }
  for (Position at = references.size() + 1; at < after_end; ++at)
    events.emplace_back(at, false);
  return events;
}

}  // namespace

absl::StatusOr<OptDistances> FindOptDistances(
    std::span<const Reference> references, size_t pages, Progress* progress) {
  if (references.size() + pages > WaitEvent::kMostPositions) {
    return Error("the curve of opt takes at most ",
                 WithCommas(WaitEvent::kMostPositions),
                 " references and pages together; use --limit or --sample");
  }
  OptDistances found{LargeVector<uint32_t>(references.size() + pages),
                     std::vector<uint32_t>(pages)};
  LargeVector<WaitEvent> events =
      EventsOf(references, found.of_reference, found.final_depth);
  Bisection(found.of_reference, events.size(), progress)
      .Solve(events, 0, pages - 1,
             static_cast<double>(references.size()) /
                 static_cast<double>(events.size() + 1));
  for (uint32_t& depth : found.final_depth) depth = found.of_reference[depth];
  found.of_reference.resize(references.size());
  return found;
}

}  // namespace pagesim
