#include "course/ostep.h"

#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "base/status.h"
#include "base/text.h"
#include "course/python_random.h"

namespace pagesim {
namespace {

class OstepMemory {
 public:
  OstepMemory(const OstepHomework& homework, PythonRandom& random)
      : homework_(homework), random_(random) {
    const size_t length = homework.pages.size();
    next_use_.resize(length);
    absl::flat_hash_map<int64_t, size_t> later;
    for (size_t at = length; at-- > 0;)
      next_use_[at] = std::exchange(
          later.try_emplace(homework.pages[at], length).first->second, at);
  }

  // Returns whether it is a hit.
  bool Serve(size_t at) {
    const int64_t page = homework_.pages[at];
    victim_.reset();
    auto slot = std::ranges::find(slots_, page, &Slot::page);
    const bool is_hit = slot != slots_.end();
    if (is_hit) {
      slot->chances = std::min(slot->chances + 1, homework_.clock_bits);
      slot->next_use = next_use_[at];
      if (orders_by_use()) std::rotate(slot, slot + 1, slots_.end());
      return true;
    }
    if (slots_.size() == homework_.cache_size) {
      slot = ChooseVictim();
      victim_ = slot->page;
      slots_.erase(slot);
    }
    slots_.push_back({page, next_use_[at], 1});
    return false;
  }

  std::string Describe() const {
    const bool is_fifo = homework_.policy == OstepPolicy::kFifo;
    const std::string list =
        absl::StrJoin(slots_, ", ", [](std::string* out, const Slot& slot) {
          absl::StrAppend(out, slot.page);
        });
    return absl::StrFormat("%s -> %12s <- %s Replaced:%s",
                           is_fifo           ? "FirstIn"
                           : orders_by_use() ? "LRU"
                                             : "Left ",
                           "[" + list + "]",
                           is_fifo           ? "Lastin "
                           : orders_by_use() ? "MRU"
                                             : "Right",
                           victim_ ? absl::StrCat(*victim_) : "-");
  }

 private:
  struct Slot {
    int64_t page;
    size_t next_use;
    uint64_t chances;
  };

  bool orders_by_use() const {
    return homework_.policy == OstepPolicy::kLru ||
           homework_.policy == OstepPolicy::kMru;
  }

  std::vector<Slot>::iterator AnySlot() {
    return slots_.begin() +
           static_cast<ptrdiff_t>(random_.Below(slots_.size()));
  }

  std::vector<Slot>::iterator ChooseVictim() {
    switch (homework_.policy) {
      case OstepPolicy::kMru:
        return slots_.end() - 1;
      case OstepPolicy::kOpt:
        // Of equals, minmax gives the last largest and the first least.
        return std::ranges::minmax_element(slots_, {}, &Slot::next_use).max;
      case OstepPolicy::kUnopt:
        return std::ranges::minmax_element(slots_, {}, &Slot::next_use).min;
      case OstepPolicy::kRand:
        return AnySlot();
      case OstepPolicy::kClock:
        while (true) {
          const auto slot = AnySlot();
          if (slot->chances-- == 0) return slot;
        }
      default:
        return slots_.begin();
    }
  }

  const OstepHomework& homework_;
  PythonRandom& random_;
  std::vector<size_t> next_use_;
  std::vector<Slot> slots_;
  std::optional<int64_t> victim_;
};

}  // namespace

absl::Status DoOstepHomework(
    OstepHomework homework,
    absl::FunctionRef<absl::Status(absl::string_view)> print) {
  PythonRandom random(homework.seed);
  if (homework.pages.empty()) {
    homework.pages.resize(homework.count);
    for (int64_t& page : homework.pages)
      page = static_cast<int64_t>(random.Below(homework.max_page));
  }
  std::string text = absl::StrCat(
      absl::AsciiStrToUpper(
          kOstepPolicyNames[static_cast<size_t>(homework.policy)]),
      " with room for ", Counted(homework.cache_size, "page"),
      homework.solves ? "." : ". Work out each access, then check with -c.",
      "\n\n");
  OstepMemory memory(homework, random);
  size_t hits = 0;
  for (size_t at = 0; at < homework.pages.size(); ++at) {
    constexpr size_t kPiece = 65536;
    if (text.size() > kPiece)
      PAGESIM_RETURN_IF_ERROR(print(std::exchange(text, "")));
    if (!homework.solves) {
      absl::StrAppendFormat(&text, "Access: %d  Hit/Miss?  State of Memory?\n",
                            homework.pages[at]);
      continue;
    }
    const bool is_hit = memory.Serve(at);
    hits += is_hit ? 1 : 0;
    if (homework.hides_steps) continue;
    absl::StrAppendFormat(&text, "Access: %d  %s %s [Hits:%d Misses:%d]\n",
                          homework.pages[at], is_hit ? "HIT " : "MISS",
                          memory.Describe(), hits, at + 1 - hits);
  }
  if (homework.solves) {
    absl::StrAppendFormat(
        &text, "%sFINALSTATS hits %d   misses %d   hitrate %.2f\n",
        homework.hides_steps ? "" : "\n", hits, homework.pages.size() - hits,
        100.0 * static_cast<double>(hits) /
            static_cast<double>(homework.pages.size()));
  }
  return print(text);
}

}  // namespace pagesim
