// Which pages of a file Linux 6.12 reads ahead, for one open file. The rules
// are those of mm/readahead.c and mm/filemap.c.
//
// A read() that misses, and looks sequential, opens a *window* of pages. One of
// them carries a *marker*. The first use of that page opens the next window,
// which is larger, so a steady reader never waits again:
//
//     [0  1  2  3][4  5 ... 11][12 ... 27][28 ... 59]
//         ^        ^            ^          ^
//
// A mapped fault instead reads *around* its page, with a marker near the end.

#ifndef PAGESIM_PREFETCH_LINUX_FILE_READ_AHEAD_H_
#define PAGESIM_PREFETCH_LINUX_FILE_READ_AHEAD_H_

#include <cstdint>

#include "absl/functional/function_ref.h"

namespace pagesim {

// The size of the first window, for a request of so many pages, and of the
// window after one. Neither is above `most`.
uint64_t FirstReadAheadSize(uint64_t request, uint64_t most);
uint64_t NextReadAheadSize(uint64_t size, uint64_t most);

class FileReadAhead {
 public:
  static constexpr uint64_t kNoMarker = UINT64_MAX;

  // The caller loads those of these pages that exist and are absent.
  struct Pages {
    uint64_t first = 0;
    uint64_t count = 0;
    uint64_t marker = kNoMarker;
  };
  using IsCached = absl::FunctionRef<bool(uint64_t page)>;

  // `most` is the device's largest window, and 0 turns read-ahead off.
  explicit FileReadAhead(uint64_t most) : usual_most_(most), most_(most) {}

  void Advise(bool is_random, bool is_sequential);

  // `request` counts the pages that the call still wants, with this one.
  Pages OnReadMiss(uint64_t page, uint64_t request, IsCached is_cached);
  Pages OnMarker(uint64_t page, uint64_t request, IsCached is_cached);
  // After each page of a read(), whether it missed or not.
  void OnRead(uint64_t page) { previous_ = page; }

  Pages OnMajorFault(uint64_t page, IsCached is_cached);
  // A fault has found so many pages in the cache.
  void OnMappedHits(uint64_t pages);

  uint64_t most() const { return most_; }
  bool is_random() const { return is_random_; }

 private:
  Pages Open(uint64_t start, uint64_t size, uint64_t async_size);

  uint64_t usual_most_;
  uint64_t most_;
  bool is_random_ = false;
  bool is_sequential_ = false;
  uint64_t previous_ = UINT64_MAX;
  // The last window. Its marker is `async_size_` pages before its end.
  uint64_t start_ = 0;
  uint64_t size_ = 0;
  uint64_t async_size_ = 0;
  uint64_t mapped_misses_ = 0;  // Less the hits.
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_LINUX_FILE_READ_AHEAD_H_
