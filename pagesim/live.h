// A pager for an emulator, which has no trace but makes its
// accesses as it goes. The caller is told which frame each page
// is in.

#ifndef PAGESIM_PAGESIM_LIVE_H_
#define PAGESIM_PAGESIM_LIVE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "pagesim/config.h"

namespace pagesim::v1 {

// All memory is taken at the start, and these say how much.
struct LiveOptions {
  uint64_t page_size = 4096;  // A power of two.
  // Distinct pages that have been accessed or announced, and not freed.
  uint64_t most_pages = 1 << 18;
  uint64_t most_announced = 1 << 20;  // Announcements that wait at one time.
  // Whether accesses also go through a model of a TLB, as in RunOptions.
  bool mmu = false;
  uint32_t tlb_entries = 64;
  uint32_t tlb_ways = 4;  // It must divide the entries.
};

struct Victim {
  uint64_t page;  // Its address divided by the page size.
  uint32_t frame;
  bool was_dirty;
};

struct Outcome {
  bool is_hit;
  uint32_t frame;  // Where the page is now.
  // At most one, but for flush-when-full, linux-lru and mglru. They last until
  // the next access.
  std::span<const Victim> victims;
  // It used up the oldest announcement. Never, with no lookahead.
  bool was_announced;
  bool is_tlb_hit = false;  // Never, without LiveOptions::mmu.
};

// Nothing allocates after Make. It is for one thread at a time.
class LivePager {
 public:
  // It refuses a policy that needs the whole trace or works in blocks, and
  // natural and resource lookahead.
  static absl::StatusOr<LivePager> Make(const Config& config,
                                        const LiveOptions& options = {});

  LivePager(LivePager&& other) noexcept;
  LivePager& operator=(LivePager&& other) noexcept;
  ~LivePager();

  // Adds an upcoming access to the back of the prefetch queue. The policy sees
  // as much of the queue as its lookahead allows. False if a limit is reached,
  // and then nothing has changed.
  [[nodiscard]] bool Announce(uint64_t address);

  // Whether the next access could see further than what has been announced.
  bool WantsMore() const;

  // Empties the queue, as after a branch that was mispredicted.
  void Withdraw();

  // If the page is that of the oldest announcement, this uses that one up.
  // Otherwise the queue stays as it is. Nothing, and no change, if there are
  // too many pages.
  [[nodiscard]] std::optional<Outcome> Access(uint64_t address,
                                              bool is_write = false);

  // Gives a page up, as munmap does. Its frame falls free with no eviction and
  // no write-back, the policy forgets it, and it no longer counts towards
  // most_pages. Returns the frame, if it had one. A later access to the
  // address, announced or not, is to a new page.
  std::optional<uint32_t> Free(uint64_t address);

  Counts counts() const;

 private:
  class State;

  explicit LivePager(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace pagesim::v1

#endif  // PAGESIM_PAGESIM_LIVE_H_
