#ifndef PAGESIM_HOST_TEMPORARY_FOLDER_H_
#define PAGESIM_HOST_TEMPORARY_FOLDER_H_

#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "host/leftovers.h"

namespace pagesim {

// A private folder in $TMPDIR, which goes with all that is in it.
class TemporaryFolder {
 public:
  static absl::StatusOr<TemporaryFolder> Make();

  TemporaryFolder(TemporaryFolder&& other) noexcept
      : path_(std::exchange(other.path_, {})),
        leftover_(std::move(other.leftover_)) {}
  TemporaryFolder& operator=(TemporaryFolder&& other) noexcept {
    std::swap(path_, other.path_);
    std::swap(leftover_, other.leftover_);
    return *this;
  }
  ~TemporaryFolder();

  const std::string& path() const { return path_; }

 private:
  explicit TemporaryFolder(std::string path)
      : path_(std::move(path)), leftover_(Leftover::OfPath(path_)) {}

  std::string path_;
  Leftover leftover_;
};

// When a program has failed, this tells whether $TMPDIR is so full that it may
// be the cause.
absl::Status CheckRoomForTemporaryFiles();

}  // namespace pagesim

#endif  // PAGESIM_HOST_TEMPORARY_FOLDER_H_
