// The kinds of number that pagesim passes around. Each is its own type, so
// mixing two up does not compile.

#ifndef PAGESIM_BASE_IDS_H_
#define PAGESIM_BASE_IDS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pagesim {

// A page as the trace names it: an address divided by the page size.
enum class VirtualPage : uint64_t {};

// An address space, numbered from 0 in order of first appearance.
enum class ProcessId : uint32_t {};

// A page of data, numbered from 0 in order of first appearance, so that replay
// indexes arrays and never hashes. Several processes may share one.
enum class PageId : uint32_t {};

// A file, numbered from 1 in order of first appearance.
enum class FileId : uint32_t {};

// One way to reach a page. base/route.h explains it.
enum class RouteId : uint32_t {};

// A place in fast memory.
enum class FrameId : uint32_t {};

inline constexpr PageId kNoPage{UINT32_MAX};
inline constexpr FrameId kNoFrame{UINT32_MAX};
inline constexpr FileId kNoFile{0};
inline constexpr RouteId kNoRoute{UINT32_MAX};

// A reference's place in its trace, from 0.
using Position = size_t;

template <typename Id>
constexpr size_t Index(Id id) {
  return static_cast<size_t>(id);
}

constexpr uint64_t Number(VirtualPage page) {
  return static_cast<uint64_t>(page);
}

// Where a process finds a page: in its address space, or else in a file that it
// reads or writes with a system call.
struct PageAddress {
  VirtualPage page{};  // With a file, it counts from the file's start.
  ProcessId process{};
  FileId file = kNoFile;

  bool is_mapped() const { return file == kNoFile; }

  // With no padding, for a digest that is the same everywhere.
  std::array<uint64_t, 2> Words() const {
    return {Number(page), uint64_t{Index(file)} << 32 | Index(process)};
  }

  friend bool operator==(const PageAddress&, const PageAddress&) = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const PageAddress& address) {
    return Hash::combine(std::move(hash), address.Words());
  }
};

// On x86-64 a page table of the last level maps so many pages, and so does a
// huge page.
inline constexpr uint64_t kPagesInHugePage = 512;

// One more than the highest process.
inline size_t ProcessesOf(std::span<const PageAddress> pages) {
  size_t processes = 0;
  for (const PageAddress& address : pages)
    processes = std::max(processes, Index(address.process) + 1);
  return processes;
}

// One read or write of a page, in four bytes.
class Reference {
 public:
  Reference() = default;
  constexpr Reference(PageId page, bool is_write)
      : bits_(Bits{static_cast<uint32_t>(page) << 1 | (is_write ? 1U : 0U)}) {}

  constexpr PageId page() const {
    return PageId{static_cast<uint32_t>(bits_) >> 1};
  }
  constexpr bool is_write() const {
    return (static_cast<uint32_t>(bits_) & 1) != 0;
  }

  friend bool operator==(Reference, Reference) = default;

 private:
  // Not uint32_t, so the compiler knows that no counter's store changes a
  // trace.
  enum class Bits : uint32_t {};
  Bits bits_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_IDS_H_
