#ifndef PAGESIM_TRACE_SPACES_ADDRESS_SPACES_H_
#define PAGESIM_TRACE_SPACES_ADDRESS_SPACES_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "base/containers/large_vector.h"
#include "trace/access.h"
#include "trace/event.h"
#include "trace/spaces/moved_pages.h"
#include "trace/spaces/region_map.h"

namespace pagesim {

// Follows a stream's events, and so tells which page each access reaches, which
// accesses are violations, and which pages each event frees. This is done once,
// when a trace is read, and no replay looks a region up.
//
// Where regions share a page, the page lives until all of them are gone, and is
// writable if any is.
class AddressSpaces {
 public:
  // It also takes a violation that was found before, and only logs that.
  absl::Status Apply(const Event& event);

  // Fills one reference for each access but the stray ones, and returns how
  // many.
  absl::StatusOr<size_t> Translate(std::span<const Access> accesses,
                                   Reference* references);

  // Counts references to living pages that need no translating.
  void Skip(size_t references) { now_ += references; }

  // By PageId. A page that is moved keeps the address that it had first.
  LargeVector<PageAddress>& pages() { return pages_; }
  EventLog& log() { return log_; }

 private:
  struct Space {
    RegionMap regions;
    // The living pages, by virtual page. Each is in one of the two.
    absl::btree_map<uint64_t, PageId> unmoved;
    MovedPages moved;
    int page_shift = 0;

    std::optional<RegionMap::Region> RegionAt(uint64_t page) const;
  };

  // The answer for a page that was used lately. It spares two searches of
  // trees.
  struct Recent {
    VirtualPage page{};
    ProcessId process{UINT32_MAX};
    Reference widest{};  // It is a write if the page may be written.
  };

  Space& SpaceOf(ProcessId process);
  static size_t Hash(VirtualPage page, ProcessId process) {
    return Number(page) + Index(process) * 0x9e3779b1;
  }
  Recent& RecentFor(VirtualPage page, ProcessId process) {
    return recent_[Hash(page, process) & (recent_.size() - 1)];
  }
  // Translates the first accesses for as long as `recent_` has their answers,
  // and returns how many those were.
  size_t TranslateRecent(std::span<const Access> accesses,
                         Reference* references) const;
  std::optional<Reference> Resolve(const Access& access);
  void ForgetRecentMoved();

  void Log(const Event& event);
  void Map(const Event& event);
  void Protect(const Event& event);
  void Unmap(const Event& event);
  void Discard(const Event& event);
  void Move(const Event& event);
  // Visits the living pages that the event's range touches. Those for which
  // `leaves(page)` go from the space, and are noted in the last entry of the
  // log.
  template <typename Leaves>
  void Sweep(const Event& event, Leaves leaves);
  absl::Status CheckLimits() const;

  std::vector<Space> spaces_;  // By ProcessId.
  std::vector<Recent> recent_ = std::vector<Recent>(1024);
  // The moved pages that have come into `recent_` since the last move.
  std::vector<PageAddress> recent_moved_;
  LargeVector<PageAddress> pages_;
  EventLog log_;
  size_t live_pages_ = 0;
  Position now_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_ADDRESS_SPACES_H_
