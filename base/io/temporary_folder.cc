#include "base/io/temporary_folder.h"

#include <cstdlib>
#include <filesystem>

#include "base/status.h"

namespace pagesim {

absl::StatusOr<TemporaryFolder> TemporaryFolder::Make() {
  std::error_code error;
  std::string path =
      std::filesystem::temp_directory_path(error) / "pagesim-XXXXXX";
  if (error) return Error("cannot use $TMPDIR: ", error.message());
  if (mkdtemp(path.data()) == nullptr) return SystemError("cannot make ", path);
  return TemporaryFolder(std::move(path));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove_all(path_, ignored);
}

}  // namespace pagesim
