#include "host/input.h"

#include <cstring>
#include <utility>

#include "base/status.h"

namespace pagesim {
namespace {

// Small enough to stay in the host's cache between the read and the parse.
constexpr size_t kReadSize = size_t{128} << 10;

}  // namespace

Input::Input(std::unique_ptr<ByteSource> source, uint64_t offset)
    : source_(std::move(source)), buffer_(kPadding), offset_(offset) {}

absl::Status Input::Want(size_t bytes) {
  if (source_ended_ || end_ - begin_ >= bytes) return absl::OkStatus();
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  const size_t room = bytes + kReadSize;
  if (buffer_.size() < room + kPadding) buffer_.resize(room + kPadding);
  while (end_ < bytes && !source_ended_) {
    PAGESIM_ASSIGN_OR_RETURN(
        const size_t count,
        source_->Read({buffer_.data() + end_, room - end_}));
    end_ += count;
    source_ended_ = count == 0;
  }
  return absl::OkStatus();
}

}  // namespace pagesim
