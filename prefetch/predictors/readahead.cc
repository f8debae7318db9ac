// The ramping readahead of Linux 6.12, with each process as one open file that
// is read a page at a time.
//
//     0 [1  2  3][4  5 ... 11][12 ... 27][28 ... 59]
//        ^        ^            ^          ^
//
// A miss that looks sequential opens a small window. One page in it carries a
// marker, and a hit on that opens the next, larger window, so the reader never
// waits again. The queue holds what lies between the reader and the last
// window's end. A page there counts as cached even if it has not been loaded,
// so the ramp works without --prefetch too.

#include <algorithm>
#include <tuple>
#include <vector>

#include "base/status.h"
#include "prefetch/by_process.h"
#include "prefetch/linux/file_read_ahead.h"
#include "prefetch/run_predictor.h"

namespace pagesim {
namespace {

class Readahead final : public RunPredictor {
 public:
  Readahead(PageDirectory directory, uint64_t lookahead, uint64_t most)
      : RunPredictor(std::move(directory), std::min(lookahead, 2 * most)),
        most_(most),
        files_(pages()),
        is_marked_(pages().size()) {}

  void Advance(PageId page, PredictedPages& predicted) override {
    const PageAddress address = directory()[page];
    File& file = files_[address.process];
    const uint64_t number = Number(address.page);
    if (file.previous != address) {
      const bool was_marked = is_marked_[Index(page)];
      is_marked_[Index(page)] = false;
      if (!IsCached(page, predicted)) {
        OnMiss(address, predicted);
      } else if (was_marked) {
        OnMarker(address, predicted);
      }
      if (file.IsAhead(address)) {
        file.ahead -= number - file.reader;
        file.reader = number;
      }
      file.previous = address;
    }
    Expect({VirtualPage{file.reader}, address.process, file.id}, 1, file.ahead,
           predicted);
  }

 private:
  struct File {
    std::optional<PageAddress> previous;
    FileId id = kNoFile;  // Of the last window, if a system call opened it.
    // The last window: its size and its marker.
    uint64_t size = 0;
    uint64_t marker = 0;
    // So many pages after `reader` are expected.
    uint64_t reader = 0;
    uint64_t ahead = 0;
    uint64_t end = 0;

    bool IsAhead(PageAddress address) const {
      const uint64_t page = Number(address.page);
      return address.file == id && page > reader && page - reader <= ahead;
    }
  };

  bool IsCached(PageId page, const PredictedPages& predicted) const {
    if (page == kNoPage) return false;
    const PageAddress address = directory()[page];
    return predicted.IsResident(page) ||
           files_[address.process].IsAhead(address);
  }

  // The cached pages in a row beside `address`, up to the largest window.
  uint64_t CachedRun(PageAddress address, int64_t direction,
                     const PredictedPages& predicted) const {
    int64_t run = 0;
    while (std::cmp_less(run, most_) &&
           IsCached(directory().Find(
                        directory().Beside(address, (run + 1) * direction)),
                    predicted))
      ++run;
    return static_cast<uint64_t>(run);
  }

  void OnMiss(PageAddress address, const PredictedPages& predicted) {
    const uint64_t number = Number(address.page);
    if (number == 0 ||
        files_[address.process].previous == directory().Beside(address, -1)) {
      const uint64_t size = FirstReadAheadSize(1, most_);
      return Open(address, 0, size, size - 1, predicted);
    }
    // Another stream may have left its tracks in the cache.
    const uint64_t behind = CachedRun(address, -1, predicted);
    if (behind <= 1) return;
    Open(address, 0,
         std::min((behind == number ? 2 * behind : behind) + 1, most_), 1,
         predicted);
  }

  void OnMarker(PageAddress address, const PredictedPages& predicted) {
    const File& file = files_[address.process];
    const bool is_expected =
        address.file == file.id && Number(address.page) == file.marker;
    const uint64_t gap = is_expected ? file.end - file.marker
                                     : CachedRun(address, 1, predicted) + 1;
    if (gap > most_) return;
    const uint64_t size =
        NextReadAheadSize(is_expected ? file.size : gap + 1, most_);
    Open(address, gap, size, size, predicted);
  }

  // Opens a window `gap` pages after the reader. Its marker is `async_size`
  // pages before its end, unless that page is cached.
  void Open(PageAddress reader, uint64_t gap, uint64_t size,
            uint64_t async_size, const PredictedPages& predicted) {
    const uint64_t end = gap + size;
    for (uint64_t offset = std::max<uint64_t>(gap, 1); offset < end; ++offset) {
      const PageId page = directory().Find(
          directory().Beside(reader, static_cast<int64_t>(offset)));
      if (page != kNoPage && !IsCached(page, predicted))
        is_marked_[Index(page)] = offset == end - async_size;
    }
    File& file = files_[reader.process];
    file.id = reader.file;
    file.size = size;
    file.reader = Number(reader.page);
    file.end = file.reader + end;
    file.marker = file.end - async_size;
    file.ahead = end - 1;
  }

  uint64_t most_;
  ByProcess<File> files_;
  std::vector<bool> is_marked_;
};

// A window opens only at page 0, or at a page that is named or follows a known
// one. It ends within twice the largest size.
MadePredictor MakeReadahead(const PredictorSetup& setup) {
  const uint64_t most = setup.arguments.Whole("max");
  std::vector<PageAddress> sorted(setup.pages.begin(), setup.pages.end());
  std::ranges::sort(sorted, {}, [](PageAddress address) {
    return std::tuple(address.process, address.file, address.page);
  });
  PageDirectory directory(setup);
  for (size_t i = 0; i < sorted.size(); ++i) {
    const PageAddress address = sorted[i];
    const bool may_open =
        Number(address.page) == 0 ||
        directory.Find(directory.Beside(address, -1)) != kNoPage;
    const bool next_covers_it =
        i + 1 < sorted.size() && directory.Beside(address, 1) == sorted[i + 1];
    if (may_open && !next_covers_it)
      PAGESIM_RETURN_IF_ERROR(directory.AddRun(address, 1, 2 * most));
  }
  return std::make_unique<Readahead>(std::move(directory), setup.lookahead.size,
                                     most);
}

constexpr Parameter kReadaheadParameters[] = {
    {"max", 32, 2, 32768, "pages in the largest window"},
};

}  // namespace

extern const PredictorInfo kReadahead = {
    .name = "readahead",
    .summary = "Linux's ramping window over sequential pages.",
    .needs_page_numbers = true,
    .parameters = kReadaheadParameters,
    .make = MakeReadahead,
};

}  // namespace pagesim
