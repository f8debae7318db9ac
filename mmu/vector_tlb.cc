// A set is a row of frame numbers, the most recently used first. To use frame
// F, put F in front and shift the row as far as F's old place, or else as far
// as the last way:
//
//     row       7  2  9  4            row       7  2  9  4
//     use 9     9  7  2  4  (hit)     use 5     5  7  2  9  (miss)
//
// So one compare, one shift and one blend do the look-up, the LRU order and the
// fill. There is no branch to mispredict, and nothing outside the TLB is read.

#include "mmu/vector_tlb.h"

#include <algorithm>
#include <bit>

#include "base/containers/bit_tree.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mmu/vector_tlb.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pagesim::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE || \
    HWY_TARGET == HWY_SVE_256 || HWY_TARGET == HWY_SVE2_128

Tlb* NewVectorTlb(const TlbConfig& /*config*/) { return nullptr; }

#else

namespace hn = hwy::HWY_NAMESPACE;

// A row is kVectors vectors of four lanes. Lanes past the last way stay empty.
template <int kVectors>
class VectorTlb final : public Tlb {
 public:
  explicit VectorTlb(const TlbConfig& config)
      : Tlb(config, kRowLength), filled_sets_(sets_) {}

  bool Touch(uint32_t set, FrameId frame) override {
    int32_t* const row = LanesOf(set);
    const bool was_empty = row[0] == static_cast<int32_t>(kNoFrame);
    const unsigned matches = Matches(row, frame);
    const auto last_moved =
        hn::Set(kTag, std::countr_zero(matches | 1U << (ways_ - 1)));
    auto previous = Broadcast(frame);
    for (int lane = 0; lane < kRowLength; lane += kLanes) {
      const auto ways = hn::Load(kTag, row + lane);
      hn::Store(
          hn::IfThenElse(hn::Gt(hn::Iota(kTag, lane), last_moved), ways,
                         hn::CombineShiftRightLanes<3>(kTag, ways, previous)),
          kTag, row + lane);
      previous = ways;
    }
    misses_ += matches == 0 ? 1 : 0;
    if (was_empty) [[unlikely]]
      filled_sets_.Insert(set);
    return matches != 0;
  }

  void Invalidate(uint32_t set, FrameId frame) override {
    int32_t* const row = LanesOf(set);
    const unsigned matches = Matches(row, frame);
    if (matches == 0) return;
    const auto place = hn::Set(kTag, std::countr_zero(matches));
    for (int lane = 0; lane < kRowLength; lane += kLanes) {
      const auto ways = hn::Load(kTag, row + lane);
      const auto next = lane + kLanes < kRowLength
                            ? hn::Load(kTag, row + lane + kLanes)
                            : Broadcast(kNoFrame);
      hn::Store(hn::IfThenElse(hn::Lt(hn::Iota(kTag, lane), place), ways,
                               hn::CombineShiftRightLanes<1>(kTag, next, ways)),
                kTag, row + lane);
    }
  }

  void InvalidateRun(FrameId first, std::span<const PageFlags> flags) override {
    if (flags.size() <= rows_.size()) return Tlb::InvalidateRun(first, flags);
    // From the last way, because invalidating one shifts those after it.
    for (size_t way = rows_.size(); way-- > 0;) {
      if (Index(rows_[way]) - Index(first) < flags.size())
        Invalidate(static_cast<uint32_t>(way / kRowLength), rows_[way]);
    }
  }

  void Flush() override {
    while (!filled_sets_.Empty()) {
      const size_t set = filled_sets_.Largest();
      std::fill_n(RowOf(static_cast<uint32_t>(set)), kRowLength, kNoFrame);
      filled_sets_.Erase(set);
    }
  }

 private:
  static constexpr int kLanes = 4;
  static constexpr int kRowLength = kVectors * kLanes;
  static constexpr hn::FixedTag<int32_t, kLanes> kTag{};

  static auto Broadcast(FrameId frame) {
    return hn::Set(kTag, static_cast<int32_t>(frame));
  }

  int32_t* LanesOf(uint32_t set) {
    return reinterpret_cast<int32_t*>(rows_.data()) + size_t{set} * kRowLength;
  }

  // A bit for each way that holds `frame`.
  static unsigned Matches(const int32_t* row, FrameId frame) {
    unsigned matches = 0;
    for (int lane = 0; lane < kRowLength; lane += kLanes) {
      uint8_t bits[8];
      hn::StoreMaskBits(
          kTag, hn::Eq(hn::Load(kTag, row + lane), Broadcast(frame)), bits);
      matches |= unsigned{bits[0]} << lane;
    }
    return matches;
  }

  BitTree filled_sets_;  // Since the last flush.
};

Tlb* NewVectorTlb(const TlbConfig& config) {
  if (config.policy != TlbPolicy::kLru || config.ways > 16) return nullptr;
  if (config.ways > 8) return new VectorTlb<4>(config);
  if (config.ways > 4) return new VectorTlb<2>(config);
  return new VectorTlb<1>(config);
}

#endif

}  // namespace pagesim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pagesim {

HWY_EXPORT(NewVectorTlb);

std::unique_ptr<Tlb> MakeVectorTlb(const TlbConfig& config) {
  return std::unique_ptr<Tlb>(HWY_DYNAMIC_DISPATCH(NewVectorTlb)(config));
}

}  // namespace pagesim
#endif
