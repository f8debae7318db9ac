// Notices when another program changes a file that we have mapped into memory.
// We may then have read anything, so no result may be given.

#ifndef PAGESIM_HOST_MAPPED_FILES_H_
#define PAGESIM_HOST_MAPPED_FILES_H_

#include <cstddef>

#include "absl/status/status.h"

namespace pagesim {

// While it lives, the file counts as mapped.
class MappedFileWatch {
 public:
  explicit MappedFileWatch(int descriptor);
  MappedFileWatch(const MappedFileWatch&) = delete;
  MappedFileWatch& operator=(const MappedFileWatch&) = delete;
  ~MappedFileWatch();

 private:
  size_t slot_ = 0;
};

// An error if any file has changed while it was mapped.
absl::Status CheckMappedFiles();

// For the handler of a crash. If a mapped file has changed, that is the cause:
// this says so, and ends the process with status 2.
void ExitIfMappedFileChanged();

// Installs a handler that calls it.
void BlameCrashesOnChangedFiles();

}  // namespace pagesim

#endif  // PAGESIM_HOST_MAPPED_FILES_H_
