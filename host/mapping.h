#ifndef PAGESIM_HOST_MAPPING_H_
#define PAGESIM_HOST_MAPPING_H_

#include <cstddef>
#include <memory>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/mapped_files.h"

namespace pagesim {

// Owns a region from mmap.
class Mapping {
 public:
  Mapping() = default;
  Mapping(Mapping&& other) noexcept { *this = std::move(other); }
  Mapping& operator=(Mapping&& other) noexcept;
  ~Mapping();

  // Zeroed memory that costs nothing until it is touched. It asks for no huge
  // pages: they do little for bytes that are read in order, and a virtual
  // machine may have to get each one back from its host.
  static absl::StatusOr<Mapping> Anonymous(size_t bytes);
  // Addresses that cannot be read until FillWith.
  static absl::StatusOr<Mapping> Reserved(size_t bytes);
  // A whole file, to read. It must not be empty. See mapped_files.h.
  static absl::StatusOr<Mapping> OfFile(int descriptor);

  char* data() const { return data_; }
  size_t size() const { return size_; }
  absl::string_view bytes() const { return {data_, size_}; }

  // Makes anonymous memory larger, and may move it. False if there is no room.
  bool Grow(size_t bytes);
  // Moves a mapping of the same size to these addresses.
  absl::Status FillWith(Mapping other);
  // Gives back the part past `bytes`.
  void Shrink(size_t bytes);

  // Lets a large file's pages leave our resident memory. They come back when
  // they are next read.
  void ReleaseMemory() const;

 private:
  static absl::StatusOr<Mapping> Anonymous(size_t bytes, int protection);

  char* data_ = nullptr;
  size_t size_ = 0;
  std::unique_ptr<MappedFileWatch> file_;  // Null for anonymous memory.
};

}  // namespace pagesim

#endif  // PAGESIM_HOST_MAPPING_H_
