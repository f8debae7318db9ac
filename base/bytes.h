// Values as the bytes of a file, and back. Every binary format that we read or
// write is little-endian.

#ifndef PAGESIM_BASE_BYTES_H_
#define PAGESIM_BASE_BYTES_H_

#include <bit>
#include <cstring>
#include <span>
#include <string>

#include "absl/strings/string_view.h"

namespace pagesim {

// Not every library's end() is a pointer.
inline const char* EndOf(absl::string_view text) {
  return text.data() + text.size();
}

static_assert(std::endian::native == std::endian::little);

// `bytes` need not be aligned.
template <typename T>
T LoadBytes(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof(T));
  return value;
}

template <typename T>
void AppendBytes(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
}

template <typename T, size_t Extent>
absl::string_view AsBytes(std::span<T, Extent> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

// `bytes` must be aligned for T.
template <typename T>
std::span<const T> BytesAs(absl::string_view bytes) {
  return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

}  // namespace pagesim

#endif  // PAGESIM_BASE_BYTES_H_
