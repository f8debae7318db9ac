#include "host/byte_source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/status.h"
#include "host/descriptor.h"

namespace pagesim {
namespace {

class DescriptorSource final : public ByteSource {
 public:
  explicit DescriptorSource(int descriptor) : file_(descriptor) {
    struct stat status{};
    is_regular_ = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
                  lseek(descriptor, 0, SEEK_CUR) == 0;
    // A larger pipe means fewer switches between writer and reader.
    if (S_ISFIFO(status.st_mode)) fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
  }

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const ssize_t count =
        TEMP_FAILURE_RETRY(read(file_.get(), into.data(), into.size()));
    if (count < 0) return SystemError("cannot read");
    return static_cast<size_t>(count);
  }

  int regular_file() const override { return is_regular_ ? file_.get() : -1; }

 private:
  Descriptor file_;
  bool is_regular_;
};

class PartSource final : public ByteSource {
 public:
  PartSource(int descriptor, uint64_t from, uint64_t to)
      : descriptor_(descriptor), at_(from), end_(to) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const ssize_t count = TEMP_FAILURE_RETRY(pread(
        descriptor_, into.data(), std::min<uint64_t>(into.size(), end_ - at_),
        static_cast<off_t>(at_)));
    if (count < 0) return SystemError("cannot read");
    at_ += static_cast<size_t>(count);
    return static_cast<size_t>(count);
  }

 private:
  int descriptor_;
  uint64_t at_;
  uint64_t end_;
};

class StringSource final : public ByteSource {
 public:
  explicit StringSource(std::string bytes) : bytes_(std::move(bytes)) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const size_t count = bytes_.copy(into.data(), into.size(), given_);
    given_ += count;
    return count;
  }

 private:
  std::string bytes_;
  size_t given_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<ByteSource>> OpenFile(const std::string& path) {
  const int descriptor = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return SystemError("cannot open");
  return FromDescriptor(descriptor);
}

std::unique_ptr<ByteSource> FromDescriptor(int descriptor) {
  return std::make_unique<DescriptorSource>(descriptor);
}

std::unique_ptr<ByteSource> PartOfFile(int descriptor, uint64_t from,
                                       uint64_t to) {
  return std::make_unique<PartSource>(descriptor, from, to);
}

uint64_t BytesOfFile(int descriptor) {
  struct stat status{};
  return fstat(descriptor, &status) == 0 ? static_cast<uint64_t>(status.st_size)
                                         : 0;
}

std::unique_ptr<ByteSource> FromString(std::string bytes) {
  return std::make_unique<StringSource>(std::move(bytes));
}

}  // namespace pagesim
