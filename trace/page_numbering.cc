#include "trace/page_numbering.h"

#include <algorithm>
#include <array>
#include <bit>

#include "absl/numeric/int128.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/limits.h"

namespace pagesim {
namespace {

// Few enough that the lines fetched for a group are still cached when used.
constexpr size_t kGroup = 256;
constexpr size_t kPagesThatStayCached = 8192;

// No page of the group is above this. Other processes count as very high.
uint64_t PageCeiling(std::span<const Access> group) {
  uint64_t page_bits = 0;
  size_t process_bits = 0;
  for (const Access& access : group) {
    page_bits |= Number(access.page);
    process_bits |= Index(access.process);
  }
  return process_bits == 0 ? page_bits : UINT64_MAX;
}

std::span<const Access> GroupAt(std::span<const Access> accesses, size_t at) {
  return accesses.subspan(at, std::min(kGroup, accesses.size() - at));
}

}  // namespace

template <typename OnNew>
void PageNumbering::LookUpDirect(std::span<const Access> group,
                                 Reference* references, OnNew on_new) const {
  const PageId* const direct = direct_.data();
  if (pages_.size() > kPagesThatStayCached) {
    for (const Access& access : group)
      __builtin_prefetch(direct + Number(access.page));
  }
  for (size_t i = 0; i < group.size(); ++i) {
    PageId id = direct[Number(group[i].page)];
    if (id == kNoPage) [[unlikely]]
      id = on_new(i);
    references[i] = Reference(id, group[i].is_write);
  }
}

template <typename OnNew>
void PageNumbering::LookUpHashed(std::span<const Access> group,
                                 Reference* references, OnNew on_new) const {
  const auto look_up = [&](size_t i, size_t home) {
    const Access& access = group[i];
    PageId id = slots_[Probe(home, access.page, access.process)].id;
    if (id == kNoPage) [[unlikely]]
      id = on_new(i);
    references[i] = Reference(id, access.is_write);
  };
  if (pages_.size() <= kPagesThatStayCached) {
    for (size_t i = 0; i < group.size(); ++i)
      look_up(i, Home(group[i].page, group[i].process));
    return;
  }
  std::array<size_t, kGroup> homes;
  for (size_t i = 0; i < group.size(); ++i) {
    homes[i] = Home(group[i].page, group[i].process);
    __builtin_prefetch(&slots_[homes[i]]);
  }
  for (size_t i = 0; i < group.size(); ++i) look_up(i, homes[i]);
}

size_t PageNumbering::TranslateRecent(std::span<const Access> group,
                                      Reference* references) {
  size_t misses = 0;
  for (const Access& access : group) {
    Slot& slot = recent_[Number(access.page) % recent_.size()];
    if (slot.page != access.page || slot.process != access.process ||
        slot.id == kNoPage) [[unlikely]] {
      ++misses;
      slot = slots_[Probe(Home(access.page, access.process), access.page,
                          access.process)];
      if (slot.id == kNoPage) {
        slot = {access.page, access.process, Add(access)};
        Place(slot.id);
      }
    }
    *references++ = Reference(slot.id, access.is_write);
  }
  return misses;
}

absl::Status PageNumbering::Translate(std::span<const Access> accesses,
                                      Reference* references) {
  for (size_t at = 0; at < accesses.size(); at += kGroup) {
    const auto group = GroupAt(accesses, at);
    MakeRoomFor(group);
    if (is_hashed() && groups_until_recent_ == 0) {
      // Where that does not pay, it is tried again only now and then.
      if (TranslateRecent(group, references + at) > kGroup / 8)
        groups_until_recent_ = 64;
    } else if (is_hashed()) {
      --groups_until_recent_;
      LookUpHashed(group, references + at, [&](size_t i) {
        const PageId id = Add(group[i]);
        Place(id);
        return id;
      });
    } else {
      LookUpDirect(group, references + at, [&](size_t i) {
        return direct_[Number(group[i].page)] = Add(group[i]);
      });
    }
  }
  if (pages_.size() > kMostPages) {
    return Error("the trace has more than ", WithCommas(kMostPages),
                 " distinct pages, which is the limit");
  }
  return absl::OkStatus();
}

void PageNumbering::Find(std::span<const Access> accesses,
                         Reference* references, OnStranger on_stranger) const {
  for (size_t at = 0; at < accesses.size(); at += kGroup) {
    const auto group = GroupAt(accesses, at);
    const auto on_new = [&](size_t i) {
      on_stranger(at + i);
      return kNoPage;
    };
    if (is_hashed()) {
      LookUpHashed(group, references + at, on_new);
    } else if (PageCeiling(group) < direct_.size()) {
      LookUpDirect(group, references + at, on_new);
    } else {
      for (size_t i = 0; i < group.size(); ++i) on_new(i);
    }
  }
}

// Folding the product's halves spreads strided and already hashed numbers
// alike.
size_t PageNumbering::Home(VirtualPage page, ProcessId process) const {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  const absl::uint128 product =
      absl::uint128{Number(page) + Index(process) * kGoldenRatio} *
      kGoldenRatio;
  return (absl::Uint128High64(product) ^ absl::Uint128Low64(product)) *
             kGoldenRatio >>
         home_shift_;
}

// The page's slot, or the empty one where it belongs.
size_t PageNumbering::Probe(size_t home, VirtualPage page,
                            ProcessId process) const {
  for (size_t at = home;; at = (at + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[at];
    if ((slot.page == page && slot.process == process) || slot.id == kNoPage)
      return at;
  }
}

void PageNumbering::Place(PageId id) {
  const VirtualPage page = pages_[Index(id)].page;
  const ProcessId process = pages_[Index(id)].process;
  slots_[Probe(Home(page, process), page, process)] = {page, process, id};
}

void PageNumbering::MakeRoomFor(std::span<const Access> group) {
  if (const uint64_t top = is_hashed() ? UINT64_MAX : PageCeiling(group);
      top < kMostDirectPages) {
    if (top >= direct_.size()) direct_.resize(std::bit_ceil(top + 1), kNoPage);
    return;
  }
  // A small table can afford to be nearly empty, and then probes seldom
  // collide.
  const size_t pages = pages_.size() + group.size();
  const size_t wanted =
      std::max(2 * pages, std::min(16 * pages, size_t{1} << 17));
  if (wanted <= slots_.size()) return;
  direct_ = LargeVector<PageId>();
  slots_ = LargeVector<Slot>(std::bit_ceil(wanted));
  home_shift_ = 64 - std::countr_zero(slots_.size());
  for (size_t id = 0; id < pages_.size(); ++id) Place(static_cast<PageId>(id));
}

PageId PageNumbering::Add(const Access& access) {
  pages_.push_back({access.page, access.process});
  return static_cast<PageId>(pages_.size() - 1);
}

}  // namespace pagesim
