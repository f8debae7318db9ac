#ifndef PAGESIM_BASE_BACKING_H_
#define PAGESIM_BASE_BACKING_H_

#include <cstdint>

namespace pagesim {

// Where a page is kept while it is not in a frame.
enum class Backing : uint8_t {
  // It is filled with zeros, until it has been written to swap.
  kAnonymous,
  // It is read from its file, and written back there.
  kFile,
  // It is read from its file, until it has been written to swap. The file never
  // changes. A program's code and initialised data are mapped so.
  kPrivateFile,
  // The last two describe a page, and never a region.
  //
  // It belongs to the page cache. It is read from its file and written back
  // there, unless the file loses that page first.
  kCached,
  // It starts as a copy of another page, and is anonymous from then on.
  kCopy,
};

constexpr bool IsWrittenToFile(Backing backing) {
  return backing == Backing::kFile || backing == Backing::kCached;
}
constexpr bool IsReadFromFile(Backing backing) {
  return IsWrittenToFile(backing) || backing == Backing::kPrivateFile;
}

}  // namespace pagesim

#endif  // PAGESIM_BASE_BACKING_H_
