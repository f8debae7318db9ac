#ifndef PAGESIM_REPLACEMENT_CONTAINERS_FRAME_POOL_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_FRAME_POOL_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "base/check.h"
#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/random.h"
#include "replacement/policy.h"

namespace pagesim {

// A set of frames to draw from at random. Every operation takes constant time:
// all frames stand in one row, and the members are its first `size_`.
class FramePool {
 public:
  // Starts empty.
  explicit FramePool(size_t frames) : row_(frames), place_(frames) {
    for (uint32_t place = 0; place < frames; ++place)
      Put(FrameId{place}, place);
  }

  bool empty() const { return size_ == 0; }

  bool Contains(FrameId frame) const { return place_[frame] < size_; }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    place_.CacheAhead(frame);
  }

  void InsertAll() { size_ = row_.size(); }

  void Insert(FrameId frame) {
    if (place_[frame] >= size_) SwapInto(frame, size_++);
  }

  void Erase(FrameId frame) {
    if (place_[frame] < size_) SwapInto(frame, --size_);
  }

  FrameId Draw(Random& random) const {
    PAGESIM_DCHECK(!empty());
    return row_[random.Below(size_)];
  }

  // The members that Draw would give for a random `fraction` of 0 to 1, once up
  // to `spread` - 1 members have left.
  std::span<const FrameId> Around(double fraction, size_t spread) const {
    const auto end =
        static_cast<size_t>(fraction * static_cast<double>(size_)) + 1;
    return std::span(row_)
        .first(std::min(end, size_))
        .last(std::min({spread, end, size_}));
  }

 private:
  void Put(FrameId frame, size_t place) {
    row_[place] = frame;
    place_[frame] = static_cast<uint32_t>(place);
  }

  void SwapInto(FrameId frame, size_t place) {
    Put(row_[place], place_[frame]);
    Put(frame, place);
  }

  LargeVector<FrameId> row_;
  IdArray<FrameId, uint32_t> place_;
  size_t size_ = 0;
};

// Draws victims from a pool. A second generator runs two draws ahead of the
// first, so that the host can fetch the state of the victims to come.
class VictimDraws {
 public:
  // `spread` is as in FramePool::Around, for one draw to the next.
  VictimDraws(const PolicySetup& setup, size_t spread)
      : hints_(setup.hints),
        random_(setup.seed),
        ahead_(setup.seed),
        spread_(spread) {
    ahead_.Fraction();
    later_ = ahead_.Fraction();
  }

  FrameId From(const FramePool& pool) {
    const double soon = std::exchange(later_, ahead_.Fraction());
    hints_.MayEvictSoon(pool.Around(soon, spread_),
                        pool.Around(later_, 2 * spread_ - 1));
    return pool.Draw(random_);
  }

 private:
  const EvictionHints& hints_;
  Random random_;
  Random ahead_;
  size_t spread_;
  double later_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_FRAME_POOL_H_
