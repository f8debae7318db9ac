#ifndef PAGESIM_HOST_INPUT_H_
#define PAGESIM_HOST_INPUT_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "host/byte_source.h"

namespace pagesim {

// A buffer over a ByteSource, so that a reader can look before it takes.
class Input {
 public:
  // This many bytes past buffered() can be read, so vector loads need no test
  // for the end. What they hold is unspecified.
  static constexpr size_t kPadding = 128;

  // `offset` is where in its file the source starts.
  explicit Input(std::unique_ptr<ByteSource> source, uint64_t offset = 0);

  // Reads until `bytes` are buffered or the source ends.
  absl::Status Want(size_t bytes);

  absl::string_view buffered() const {
    return {buffer_.data() + begin_, end_ - begin_};
  }
  void Consume(size_t bytes) {
    begin_ += bytes;
    offset_ += bytes;
  }

  // Whether buffered() is all that is left.
  bool source_ended() const { return source_ended_; }
  // Where in the file buffered() starts.
  uint64_t offset() const { return offset_; }
  int regular_file() const { return source_->regular_file(); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::vector<char> buffer_;
  size_t begin_ = 0;
  size_t end_ = 0;
  uint64_t offset_;
  bool source_ended_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_HOST_INPUT_H_
