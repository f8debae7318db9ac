#include "host/mapping.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/status.h"

namespace pagesim {

Mapping& Mapping::operator=(Mapping&& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(file_, other.file_);
  return *this;
}

Mapping::~Mapping() { Shrink(0); }

absl::StatusOr<Mapping> Mapping::Anonymous(size_t bytes) {
  return Anonymous(bytes, PROT_READ | PROT_WRITE);
}

absl::StatusOr<Mapping> Mapping::Reserved(size_t bytes) {
  return Anonymous(bytes, PROT_NONE);
}

absl::StatusOr<Mapping> Mapping::Anonymous(size_t bytes, int protection) {
  void* data = mmap(nullptr, bytes, protection,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (data == MAP_FAILED) return SystemError("cannot reserve memory");
  Mapping mapping;
  mapping.data_ = static_cast<char*>(data);
  mapping.size_ = bytes;
  return mapping;
}

absl::StatusOr<Mapping> Mapping::OfFile(int descriptor) {
  struct stat status{};
  if (fstat(descriptor, &status) != 0)
    return SystemError("cannot examine the file");
  const auto bytes = static_cast<size_t>(status.st_size);
  void* data = mmap(nullptr, bytes, PROT_READ, MAP_SHARED, descriptor, 0);
  if (data == MAP_FAILED) return SystemError("cannot map the file into memory");
  Mapping mapping;
  mapping.data_ = static_cast<char*>(data);
  mapping.size_ = bytes;
  mapping.file_ = std::make_unique<MappedFileWatch>(descriptor);
  return mapping;
}

bool Mapping::Grow(size_t bytes) {
  void* data = mremap(data_, size_, bytes, MREMAP_MAYMOVE);
  if (data == MAP_FAILED) return false;
  data_ = static_cast<char*>(data);
  size_ = bytes;
  return true;
}

absl::Status Mapping::FillWith(Mapping other) {
  if (mremap(other.data_, size_, size_, MREMAP_MAYMOVE | MREMAP_FIXED, data_) ==
      MAP_FAILED)
    return SystemError("cannot move a mapping");
  other.size_ = 0;
  file_ = std::move(other.file_);
  return absl::OkStatus();
}

void Mapping::Shrink(size_t bytes) {
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t kept = (bytes + page - 1) / page * page;
  if (kept < size_) munmap(data_ + kept, size_ - kept);
  size_ = bytes;
}

void Mapping::ReleaseMemory() const {
  constexpr size_t kWorthReleasing = size_t{256} << 20;
  if (file_ != nullptr && size_ > kWorthReleasing)
    madvise(data_, size_, MADV_DONTNEED);
}

}  // namespace pagesim
