#ifndef PAGESIM_TRACE_SUMMARY_SUMMARISER_H_
#define PAGESIM_TRACE_SUMMARY_SUMMARISER_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "trace/summary/summaries.h"

namespace pagesim {

// Whether summaries would spare much of a replay. It looks at a few samples.
// Every id must be below `pages`.
bool HasLocality(std::span<const Reference> references, size_t pages);

// For a trace that is in memory, or mapped. `on_progress` is called every few
// million references, from any of the threads.
absl::StatusOr<Summaries> Summarise(std::span<const Reference> references,
                                    size_t pages, size_t threads,
                                    absl::FunctionRef<void()> on_progress);

// Cuts one pack at a time into stretches.
class Summariser {
 public:
  // Every id must be below `pages`.
  void Summarise(std::span<const Reference> pack, size_t pages);

  // These are of the last pack.
  const std::string& summaries() const { return summaries_; }
  std::span<const uint8_t> symbols() const { return symbols_; }
  size_t short_stretches() const { return short_stretches_; }
  // The places at which a page took a slot. Each first use is among them.
  std::span<const uint32_t> arrivals() const { return arrivals_; }

 private:
  static constexpr uint8_t kNoSlot = Summaries::kSlots;

  // The stretch that is being read.
  struct Tally {
    size_t start = 0;
    size_t pages = 0;
    std::array<uint8_t, Summaries::kSlots> in_order{};  // Of first use.
    std::array<bool, Summaries::kSlots + 1> has_slot{};
    // By symbol. Each has four counters that take turns, so that a use need not
    // wait for the last one to be counted.
    std::array<std::array<uint16_t, 4>, 2 * Summaries::kSlots> uses{};
    std::array<uint32_t, Summaries::kSlots> last_use{};

    // Up to Summaries::kMostUses.
    uint16_t UsesOf(size_t symbol) const {
      const auto [a, b, c, d] = uses[symbol];
      return static_cast<uint16_t>(
          std::min<int>(a + b + c + d, Summaries::kMostUses));
    }
    void Add(uint8_t slot) {
      in_order[pages++] = slot;
      has_slot[slot] = true;
    }
  };

  size_t ReadShort(std::span<const Reference> pack, size_t at, size_t end);
  bool Admit(PageId page, size_t at);
  void EndShort(size_t end);
  void EndLong(size_t end);
  // Appends its summary, and starts it afresh. `by_last_use` has its slots.
  static void Write(Tally& tally, size_t end,
                    std::span<const uint8_t> by_last_use, std::string& bytes);

  std::vector<uint8_t> slot_of_;  // By PageId.
  std::array<PageId, Summaries::kSlots> page_in_{};
  // A page keeps its slot for as long as it can, so that repeated code has
  // repeated symbols. These are the slots, the one that is taken next first.
  std::array<uint8_t, Summaries::kSlots> by_age_{};
  size_t next_oldest_ = 0;
  Tally short_;
  Tally long_;
  std::string shorts_;  // Of the long stretch.
  std::string summaries_;
  std::vector<uint8_t> symbols_;
  std::vector<uint32_t> arrivals_;
  size_t short_stretches_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SUMMARY_SUMMARISER_H_
