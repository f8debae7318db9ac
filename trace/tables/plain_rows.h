// The quick way through a table's rows. It reads up to 16 bytes past the text
// that it is given, so that must lie in an Input.

#ifndef PAGESIM_TRACE_TABLES_PLAIN_ROWS_H_
#define PAGESIM_TRACE_TABLES_PLAIN_ROWS_H_

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>

#include "absl/strings/string_view.h"
#include "base/bytes.h"

namespace pagesim {

// Cuts a raw line as RowSplitter would, if it has nothing but printable ASCII
// and delimiters, and no quote. A space stands for any run of blanks.
class PlainRowSplitter {
 public:
  explicit PlainRowSplitter(char delimiter)
      : takes_blanks_(delimiter == ' '),
        delimiters_(Bytes{} + static_cast<int8_t>(delimiter)),
        other_delimiters_(takes_blanks_ ? Bytes{} + '\t' : delimiters_) {}

  // Empty if the line is not plain.
  std::span<const absl::string_view> Split(absl::string_view line) {
    size_t count = 0;
    size_t start = 0;
    const auto end_cell = [&](size_t end) {
      cells_[count] = {line.data() + start, end - start};
      count += end > start || !takes_blanks_ ? 1U : 0U;
      start = end + 1;
    };
    for (size_t block = 0; block < line.size(); block += sizeof(Bytes)) {
      const auto text = LoadBytes<Bytes>(line.data() + block);
      const size_t left = line.size() - block;
      const uint64_t within =
          left < sizeof(Bytes) ? (uint64_t{1} << 4 * left) - 1 : UINT64_MAX;
      const Bytes is_delimiter =
          (text == delimiters_) | (text == other_delimiters_);
      // The bytes are signed, so those past ASCII are below a space too.
      const Bytes is_unusual = ((text <= ' ') | (text == '"')) & ~is_delimiter;
      if ((FourBitsEach(is_unusual) & within) != 0 ||
          count + sizeof(Bytes) >= cells_.size())
        return {};
      for (uint64_t ends =
               FourBitsEach(is_delimiter) & within & 0x1111111111111111;
           ends != 0; ends &= ends - 1)
        end_cell(block + static_cast<size_t>(std::countr_zero(ends)) / 4);
    }
    end_cell(line.size());
    return {cells_.data(), count};
  }

 private:
  // Vectors of 16 bytes are in the baseline of both x86-64 and arm64.
  using Bytes = int8_t __attribute__((vector_size(16)));

  static uint64_t FourBitsEach(Bytes mask) {
    using Pairs = uint16_t __attribute__((vector_size(16)));
    using Packed = uint8_t __attribute__((vector_size(8)));
    return std::bit_cast<uint64_t>(__builtin_convertvector(
        std::bit_cast<Pairs>(mask) >> 4 & 0xff, Packed));
  }

  bool takes_blanks_;
  Bytes delimiters_;
  Bytes other_delimiters_;
  std::array<absl::string_view, 80> cells_;
};

// Remembers what a few short texts stand for, such as a column's process names.
template <typename Value>
class ShortTextCache {
 public:
  // The place for the value of `text`, which is empty if that is not known. It
  // is null for a text that is empty or long.
  std::optional<Value>* PlaceOf(absl::string_view text) {
    if (text.size() - 1 >= 16) return nullptr;
    // Plain text has no zero bytes, so the zeros shifted in tell its length.
    const size_t spare_bits = (0 - 8 * text.size()) % 64;
    const bool is_long = text.size() > 8;
    const uint64_t last = LoadBytes<uint64_t>(text.data() + (is_long ? 8 : 0))
                          << spare_bits;
    const uint64_t first = is_long ? LoadBytes<uint64_t>(text.data()) : 0;
    constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    Entry& entry = entries_[(first ^ last >> spare_bits) * kGoldenRatio >> 56];
    if (entry.first != first || entry.last != last)
      entry = {first, last, std::nullopt};
    return &entry.value;
  }

 private:
  struct Entry {
    uint64_t first = 0;
    uint64_t last = 0;
    std::optional<Value> value;
  };
  std::array<Entry, 256> entries_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_PLAIN_ROWS_H_
