// The native format. docs/native-format.md specifies it.
//
//     1   header | references | padding | tables | trailer
//     2   header | references | padding | tables | events | extension | trailer
//     3   header | references | other sections | directory | closing
//
// A trace is written in the lowest version that can hold it. sections.h has the
// layout of version 3, and this file those of the other two.
//
// The counts come last so that a trace can be written as a stream, and the
// references first and whole so that a file can be replayed where it lies.

#ifndef PAGESIM_TRACE_NATIVE_LAYOUT_H_
#define PAGESIM_TRACE_NATIVE_LAYOUT_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "base/status.h"

namespace pagesim::native {

inline constexpr absl::string_view kMagic("\x89PGSIM\r\n", 8);
inline constexpr uint32_t kNewestVersion = 3;

// Each block of references has its own checksum, so that --limit need check
// only those that it reads.
inline constexpr size_t kBlockReferences = size_t{1} << 20;

struct Header {
  std::array<char, 8> magic;
  uint32_t version;
  uint32_t reserved;
};

struct StoredEvent {
  uint64_t at;
  uint64_t first;
  uint64_t last;
  uint64_t to;
  uint32_t process;
  uint8_t kind;
  uint8_t backing;
  uint8_t is_writable;
  uint8_t reserved;
};

struct Extension {
  uint64_t events;
  uint64_t filter;
};

struct Trailer {
  uint64_t references;
  uint64_t pages;
  uint64_t page_names;
  uint64_t process_names;
  uint64_t page_size;
  uint64_t from_addresses;
  uint64_t checksum;  // From the end of the references up to this field.
  std::array<char, 8> magic;
};

static_assert(sizeof(Header) == 16 && sizeof(StoredEvent) == 40 &&
              sizeof(Extension) == 16 && sizeof(Trailer) == 64);

inline absl::Status Damaged(size_t offset, absl::string_view what) {
  return Error("byte ", offset, ": the file is damaged: ", what);
}

constexpr size_t PaddingAfter(uint64_t references) {
  return references % 2 * 4;
}
constexpr size_t BlocksOf(uint64_t references) {
  return (references + kBlockReferences - 1) / kBlockReferences;
}

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_LAYOUT_H_
