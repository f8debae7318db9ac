#include "host/temporary_folder.h"

#include <fcntl.h>

#include <cstdlib>
#include <filesystem>

#include "base/status.h"
#include "host/descriptor.h"

namespace pagesim {

absl::StatusOr<TemporaryFolder> TemporaryFolder::Make() {
  std::error_code error;
  std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  if (!error) parent = std::filesystem::absolute(parent, error);
  std::string path = parent / "pagesim-XXXXXX";
  if (error) return Error("cannot use $TMPDIR: ", error.message());
  if (mkdtemp(path.data()) == nullptr) return SystemError("cannot make ", path);
  return TemporaryFolder(std::move(path));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove_all(path_, ignored);
}

absl::Status CheckRoomForTemporaryFiles() {
  // That is several times what a compiler needs for a policy.
  constexpr int kFiles = 16;
  constexpr off_t kBytesEach = 1 << 20;
  PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder folder,
                           TemporaryFolder::Make());
  for (int number = 0; number < kFiles; ++number) {
    const Descriptor file(open(absl::StrCat(folder.path(), "/", number).c_str(),
                               O_CREAT | O_WRONLY | O_CLOEXEC, S_IRUSR));
    if (const int cause =
            file.is_open() ? posix_fallocate(file.get(), 0, kBytesEach) : errno)
      return Error("there is too little room in ",
                   std::filesystem::path(folder.path()).parent_path().string(),
                   ": ", std::strerror(cause),
                   "; free some, or set $TMPDIR to another folder");
  }
  return absl::OkStatus();
}

}  // namespace pagesim
