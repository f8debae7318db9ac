#ifndef PAGESIM_REPLACEMENT_FRAME_POOL_H_
#define PAGESIM_REPLACEMENT_FRAME_POOL_H_

#include <cstdint>
#include <utility>

#include "base/check.h"
#include "base/id_array.h"
#include "base/large_vector.h"
#include "base/random.h"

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

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_FRAME_POOL_H_
