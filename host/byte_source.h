#ifndef PAGESIM_HOST_BYTE_SOURCE_H_
#define PAGESIM_HOST_BYTE_SOURCE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "absl/status/statusor.h"

namespace pagesim {

// A stream of bytes: a file, a pipe, or a decoder over another stream.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // Gives at least one byte, or 0 at the end. `into` must have room for four.
  virtual absl::StatusOr<size_t> Read(std::span<char> into) = 0;

  // The descriptor of the regular file whose bytes these are, or -1.
  virtual int regular_file() const { return -1; }
};

// "-" is standard input.
absl::StatusOr<std::unique_ptr<ByteSource>> OpenFile(const std::string& path);

// Takes over the descriptor, and closes it.
std::unique_ptr<ByteSource> FromDescriptor(int descriptor);

// The bytes of [from, to) that a regular file has. It borrows the descriptor,
// and leaves its position alone.
std::unique_ptr<ByteSource> PartOfFile(int descriptor, uint64_t from,
                                       uint64_t to);

std::unique_ptr<ByteSource> FromString(std::string bytes);

// 0 for a descriptor that is not open.
uint64_t BytesOfFile(int descriptor);

}  // namespace pagesim

#endif  // PAGESIM_HOST_BYTE_SOURCE_H_
