// A program stays on a few pages for a long time. So a trace can be cut into
// *stretches*, each with a *summary* that is far shorter than it is:
//
//     references      7  2  7  7w  9  2  7  2
//     first uses      7  2  9
//     last uses       9  7w  2      with how often each was used, up to 3
//
// If all of a stretch's pages are resident, it has no fault, and its summary is
// all that most policies and a TLB need of it.
//
// A *pack* has 2^20 references. It is cut into *long* stretches of at most 128
// pages, and each of those into *short* ones of at most 16. A stretch ends
// where one page too many comes, and not only at a fixed length. A loop is then
// cut in the same places each time round, which compresses far better.
//
// Within a long stretch, each page has a *slot*. A reference is one byte, its
// *symbol*: twice the slot, plus one for a write. docs/native-format.md has the
// bytes of a pack.

#ifndef PAGESIM_TRACE_SUMMARY_SUMMARIES_H_
#define PAGESIM_TRACE_SUMMARY_SUMMARIES_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "absl/strings/string_view.h"
#include "base/ids.h"
#include "host/mapping.h"

namespace pagesim {

// Undoes a file's compression. Each thread needs its own.
class PackDecoder {
 public:
  virtual ~PackDecoder() = default;
  // Returns whether `packed` was sound, and filled `into` exactly. It allocates
  // nothing.
  virtual bool Unpack(absl::string_view packed, std::span<uint8_t> into) = 0;
};

struct Summaries {
  static constexpr size_t kPackReferences = size_t{1} << 20;
  static constexpr size_t kSlots = 128;
  static constexpr size_t kMostInLong = 65536;  // References.
  static constexpr size_t kMostPagesInShort = 16;
  static constexpr size_t kMostInShort = 512;
  static constexpr uint8_t kMostUses = 3;
  // No pack's summaries take more.
  static constexpr size_t kMostBytesOfPack = 16 * kPackReferences;

  struct Pack {
    size_t references = 0;
    size_t summary_bytes = 0;  // Once they are unpacked.
    absl::string_view summaries;
    absl::string_view symbols;  // Empty if there are `plain` references.
  };

  // Holds the packs, and is mapped from a file if they are large.
  Mapping storage;
  std::vector<Pack> packs = {};
  size_t pages = 0;
  // Summaries are either made from these references, and not compressed, or
  // read from a file, which has the symbols.
  std::span<const Reference> plain = {};
  std::unique_ptr<PackDecoder> (*make_decoder)() = nullptr;
  // --limit can leave fewer pages. The references to others lie beyond it, but
  // a replay may peek at them, so they are read as references to page 0.
  size_t pages_within_limit = SIZE_MAX;

  // --limit can end a trace before this.
  Position end() const {
    return (packs.size() - 1) * kPackReferences + packs.back().references;
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SUMMARY_SUMMARIES_H_
