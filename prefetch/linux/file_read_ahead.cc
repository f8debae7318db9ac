#include "prefetch/linux/file_read_ahead.h"

#include <algorithm>
#include <bit>

namespace pagesim {

// get_init_ra_size.
uint64_t FirstReadAheadSize(uint64_t request, uint64_t most) {
  const uint64_t size = std::bit_ceil(std::min(request, most));
  return size <= most / 32 ? 4 * size : size <= most / 4 ? 2 * size : most;
}

// get_next_ra_size.
uint64_t NextReadAheadSize(uint64_t size, uint64_t most) {
  return size < most / 16 ? 4 * size : size <= most / 2 ? 2 * size : most;
}

void FileReadAhead::Advise(bool is_random, bool is_sequential) {
  is_random_ = is_random;
  is_sequential_ = is_sequential;
  most_ = is_sequential ? 2 * usual_most_ : usual_most_;
}

FileReadAhead::Pages FileReadAhead::Open(uint64_t start, uint64_t size,
                                         uint64_t async_size) {
  start_ = start;
  size_ = size;
  async_size_ = async_size;
  return {start, size, async_size > 0 ? start + size - async_size : kNoMarker};
}

// page_cache_sync_ra.
FileReadAhead::Pages FileReadAhead::OnReadMiss(uint64_t page, uint64_t request,
                                               IsCached is_cached) {
  if (most_ == 0) return {};
  if (is_random_) return {page, std::min(request, most_)};
  if (page == 0 || request > most_ || page - previous_ <= 1) {
    const uint64_t size = FirstReadAheadSize(request, most_);
    return Open(page, size, size > request ? size - request : size / 2);
  }
  // Another stream on the same file may have left its tracks in the cache.
  uint64_t behind = 0;
  while (behind < std::min(most_, page) && is_cached(page - 1 - behind))
    ++behind;
  if (behind <= request) return {page, request};
  return Open(page,
              std::min((behind == page ? 2 * behind : behind) + request, most_),
              1);
}

// page_cache_async_ra.
FileReadAhead::Pages FileReadAhead::OnMarker(uint64_t page, uint64_t request,
                                             IsCached is_cached) {
  if (page == start_ + size_ - async_size_) {
    const uint64_t size = std::max(size_, NextReadAheadSize(size_, most_));
    return Open(start_ + size_, size, size);
  }
  uint64_t gap = 1;
  while (gap <= most_ && is_cached(page + gap)) ++gap;
  if (gap > most_) return {};
  const uint64_t size = NextReadAheadSize(gap + request, most_);
  return Open(page + gap, size, size);
}

// do_sync_mmap_readahead.
FileReadAhead::Pages FileReadAhead::OnMajorFault(uint64_t page,
                                                 IsCached is_cached) {
  constexpr uint64_t kTooManyMisses = 100;  // MMAP_LOTSAMISS.
  if (is_random_ || most_ == 0) return {};
  if (is_sequential_) return OnReadMiss(page, most_, is_cached);
  mapped_misses_ = std::min(mapped_misses_ + 1, 10 * kTooManyMisses);
  if (mapped_misses_ > kTooManyMisses) return {};
  return Open(page - std::min(page, most_ / 2), most_, most_ / 4);
}

void FileReadAhead::OnMappedHits(uint64_t pages) {
  mapped_misses_ -= std::min(mapped_misses_, pages);
}

}  // namespace pagesim
