#include "trace/summary/summariser.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <numeric>
#include <utility>

#include "base/bytes.h"
#include "base/parallel.h"
#include "base/status.h"
#include "trace/spill_buffer.h"

namespace pagesim {

bool HasLocality(std::span<const Reference> references, size_t pages) {
  constexpr size_t kSamples = 8;
  constexpr size_t kInSample = 8192;
  // A summary costs about as much as serving two references for each page.
  constexpr size_t kShortestOfUse = 4 * Summaries::kMostPagesInShort;
  if (references.size() < kSamples * kInSample) return false;
  Summariser summariser;
  size_t with_locality = 0;
  for (size_t sample = 0; sample < kSamples; ++sample) {
    summariser.Summarise(
        references.subspan(references.size() / kSamples * sample, kInSample),
        pages);
    with_locality +=
        summariser.short_stretches() * kShortestOfUse <= kInSample ? 1U : 0U;
  }
  return 4 * with_locality >= 3 * kSamples;
}

absl::StatusOr<Summaries> Summarise(std::span<const Reference> references,
                                    size_t pages, size_t threads,
                                    absl::FunctionRef<void()> on_progress) {
  constexpr size_t kPack = Summaries::kPackReferences;
  constexpr size_t kPacksBetweenCalls = 16;
  std::vector<Summaries::Pack> packs((references.size() + kPack - 1) / kPack);
  std::vector<size_t> offsets(packs.size());
  std::atomic<size_t> next_pack = 0;
  std::mutex mutex;  // For the three that follow.
  SpillBuffer store;
  size_t stored = 0;
  absl::Status status;
  InParallel(
      std::min(threads, packs.size()), threads, [&](uint64_t /*thread*/) {
        Summariser summariser;
        for (size_t index = next_pack++; index < packs.size();
             index = next_pack++) {
          const auto rest = references.subspan(index * kPack);
          summariser.Summarise(rest.first(std::min(rest.size(), kPack)), pages);
          packs[index].references = summariser.symbols().size();
          packs[index].summary_bytes = summariser.summaries().size();
          if (index % kPacksBetweenCalls == 0) on_progress();
          const std::lock_guard lock(mutex);
          if (status.ok()) status = store.Append(summariser.summaries());
          offsets[index] =
              std::exchange(stored, stored + packs[index].summary_bytes);
        }
      });
  PAGESIM_RETURN_IF_ERROR(status);
  PAGESIM_ASSIGN_OR_RETURN(Mapping storage, std::move(store).Finish());
  for (size_t index = 0; index < packs.size(); ++index)
    packs[index].summaries =
        storage.bytes().substr(offsets[index], packs[index].summary_bytes);
  return Summaries{std::move(storage), std::move(packs), pages, references};
}

void Summariser::Summarise(std::span<const Reference> pack, size_t pages) {
  slot_of_.resize(std::max(slot_of_.size(), pages), kNoSlot);
  for (const PageId page : page_in_) slot_of_[Index(page)] = kNoSlot;
  page_in_.fill(PageId{0});
  std::iota(by_age_.begin(), by_age_.end(), 0);
  next_oldest_ = short_.start = long_.start = short_stretches_ = 0;
  summaries_.clear();
  arrivals_.clear();
  symbols_.resize(pack.size());
  for (size_t at = 0; at < pack.size();) {
    const size_t end_of_long =
        std::min(pack.size(), long_.start + Summaries::kMostInLong);
    const size_t end = std::min(end_of_long, at + Summaries::kMostInShort);
    at = ReadShort(pack, at, end);
    const bool is_out_of_slots =
        at < end && short_.pages < Summaries::kMostPagesInShort;
    if (short_.pages > 0) EndShort(at);
    if (is_out_of_slots || at == end_of_long) EndLong(at);
  }
}

// Returns where it had to stop.
size_t Summariser::ReadShort(std::span<const Reference> pack, size_t at,
                             size_t end) {
  // A store of a byte could change any member, for all that the compiler knows.
  const uint8_t* const slot_of = slot_of_.data();
  uint8_t* const symbols = symbols_.data();
  for (; at < end; ++at) {
    const Reference reference = pack[at];
    size_t slot = slot_of[Index(reference.page())];
    if (!short_.has_slot[slot]) [[unlikely]] {
      if (!Admit(reference.page(), at)) break;
      slot = slot_of[Index(reference.page())];
    }
    const size_t symbol = 2 * slot + (reference.is_write() ? 1 : 0);
    symbols[at] = static_cast<uint8_t>(symbol);
    ++short_.uses[symbol][at % 4];
    short_.last_use[slot] = static_cast<uint32_t>(at);
  }
  return at;
}

// Returns whether both stretches had room for the page.
bool Summariser::Admit(PageId page, size_t at) {
  if (short_.pages == Summaries::kMostPagesInShort) return false;
  uint8_t slot = slot_of_[Index(page)];
  if (slot == kNoSlot) {
    if (long_.pages == Summaries::kSlots) return false;
    while (long_.has_slot[by_age_[next_oldest_]]) ++next_oldest_;
    slot = by_age_[next_oldest_];
    uint8_t& of_old_page = slot_of_[Index(std::exchange(page_in_[slot], page))];
    if (of_old_page == slot) of_old_page = kNoSlot;
    slot_of_[Index(page)] = slot;
    arrivals_.push_back(static_cast<uint32_t>(at));
  }
  if (!long_.has_slot[slot]) long_.Add(slot);
  short_.Add(slot);
  return true;
}

void Summariser::EndShort(size_t end) {
  // Counting the earlier ones sorts them with no branch to mispredict.
  std::array<int32_t, Summaries::kMostPagesInShort> times;
  times.fill(INT32_MAX);
  for (size_t i = 0; i < short_.pages; ++i)
    times[i] = static_cast<int32_t>(short_.last_use[short_.in_order[i]]);
  std::array<uint8_t, Summaries::kMostPagesInShort> by_last_use;
  for (size_t i = 0; i < short_.pages; ++i) {
    const size_t slot = short_.in_order[i];
    uint32_t earlier = 0;
    for (const int32_t time : times) earlier += time < times[i] ? 1U : 0U;
    by_last_use[earlier] = short_.in_order[i];
    long_.last_use[slot] = short_.last_use[slot];
    for (const size_t symbol : {2 * slot, 2 * slot + 1})
      long_.uses[symbol][0] += short_.UsesOf(symbol);
  }
  Write(short_, end, std::span(by_last_use).first(short_.pages), shorts_);
  ++short_stretches_;
}

void Summariser::EndLong(size_t end) {
  const auto first_used =
      std::ranges::stable_partition(by_age_, [&](uint8_t slot) {
        return !long_.has_slot[slot];
      }).begin();
  const std::span<uint8_t> by_last_use(first_used, by_age_.end());
  std::ranges::sort(by_last_use, {},
                    [&](uint8_t slot) { return long_.last_use[slot]; });
  next_oldest_ = 0;

  const size_t start = long_.start;
  AppendBytes(summaries_, page_in_);
  Write(long_, end, by_last_use, summaries_);
  for (const uint8_t slot : by_last_use)
    AppendBytes(summaries_,
                static_cast<uint16_t>(long_.last_use[slot] - start));
  AppendBytes(summaries_, static_cast<uint32_t>(shorts_.size()));
  summaries_ += shorts_;
  shorts_.clear();
}

void Summariser::Write(Tally& tally, size_t end,
                       std::span<const uint8_t> by_last_use,
                       std::string& bytes) {
  const size_t pages = std::exchange(tally.pages, 0);
  const size_t length_less_one = end - std::exchange(tally.start, end) - 1;
  std::array<uint8_t, 3 + 3 * Summaries::kSlots> summary;
  summary[0] = static_cast<uint8_t>(pages);
  summary[1] = static_cast<uint8_t>(length_less_one);
  summary[2] = static_cast<uint8_t>(length_less_one >> 8);
  for (size_t i = 0; i < pages; ++i) {
    const size_t slot = by_last_use[i];
    const uint32_t reads = tally.UsesOf(2 * slot);
    const uint32_t writes = tally.UsesOf(2 * slot + 1);
    tally.uses[2 * slot] = tally.uses[2 * slot + 1] = {};
    tally.has_slot[slot] = false;
    summary[3 + i] = static_cast<uint8_t>(2 * tally.in_order[i]);
    summary[3 + pages + i] =
        static_cast<uint8_t>(2 * slot + (writes > 0 ? 1 : 0));
    summary[3 + 2 * pages + i] = static_cast<uint8_t>(
        std::min<uint32_t>(reads + writes, Summaries::kMostUses));
  }
  bytes.append(reinterpret_cast<const char*>(summary.data()), 3 + 3 * pages);
}

}  // namespace pagesim
