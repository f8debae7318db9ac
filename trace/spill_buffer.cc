#include "trace/spill_buffer.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>

#include "base/status.h"

namespace pagesim {
namespace {

// Not /tmp, which is often held in memory.
std::string SpillFolder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/var/tmp";
}

absl::Status SpillError() {
  return SystemError("cannot write a temporary file in ", SpillFolder(),
                     " (TMPDIR chooses the folder)");
}

}  // namespace

absl::Status SpillBuffer::Append(absl::string_view bytes) {
  if (memory_.size() == 0) {
    PAGESIM_ASSIGN_OR_RETURN(
        memory_, Mapping::Anonymous(std::min(kStep, memory_bytes_)));
  }
  while (!bytes.empty()) {
    if (used_ == memory_.size() && !Grow()) PAGESIM_RETURN_IF_ERROR(Spill());
    PrepareUpTo(used_ + bytes.size());
    const size_t count =
        bytes.copy(memory_.data() + used_, memory_.size() - used_);
    used_ += count;
    bytes.remove_prefix(count);
  }
  return absl::OkStatus();
}

bool SpillBuffer::Grow() {
  return !file_.is_open() && memory_.size() < memory_bytes_ &&
         memory_.Grow(std::min(2 * memory_.size(), memory_bytes_));
}

// One call costs less than a fault for each page, above all in a virtual
// machine. A short trace is over before its first step.
void SpillBuffer::PrepareUpTo(size_t end) {
  for (; prepared_ < end && prepared_ + kStep <= memory_.size();
       prepared_ += kStep) {
    // Only a hint: an older kernel refuses it, and nothing changes.
    madvise(memory_.data() + prepared_, kStep, MADV_POPULATE_WRITE);
  }
}

absl::StatusOr<Mapping> SpillBuffer::Finish() && {
  if (!file_.is_open()) {
    memory_.Shrink(used_);
    return std::move(memory_);
  }
  PAGESIM_RETURN_IF_ERROR(Spill());
  return Mapping::OfFile(file_.get());
}

absl::Status SpillBuffer::Spill() {
  if (!file_.is_open()) {
    std::string path = SpillFolder() + "/pagesim-XXXXXX";
    file_ = Descriptor(mkostemp(path.data(), O_CLOEXEC));
    if (!file_.is_open()) return SpillError();
    unlink(path.c_str());
  }
  if (!WriteAll(file_.get(), {memory_.data(), used_})) return SpillError();
  used_ = 0;
  constexpr size_t kWriteSize = size_t{2} << 20;
  memory_.Shrink(std::min(memory_.size(), kWriteSize));
  return absl::OkStatus();
}

}  // namespace pagesim
