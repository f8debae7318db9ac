#include "host/whole_file.h"

#include "base/status.h"
#include "host/input.h"
#include "host/output_file.h"

namespace pagesim {

absl::StatusOr<std::string> ReadToEnd(Input input) {
  constexpr size_t kMostBytes = size_t{256} << 20;
  while (!input.source_ended()) {
    PAGESIM_RETURN_IF_ERROR(input.Want(2 * input.buffered().size() + 1));
    if (input.buffered().size() > kMostBytes)
      return Error("the file is larger than the limit of 256 MiB");
  }
  return std::string(input.buffered());
}

absl::StatusOr<std::string> ReadWholeFile(const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(auto source, At(path, OpenFile(path)));
  return At(path, ReadToEnd(Input(std::move(source))));
}

absl::Status WriteWholeFile(const std::string& path, absl::string_view bytes) {
  const auto file = CreateFile(path);
  absl::Status status = file.ok() ? (*file)->Write(bytes) : file.status();
  if (status.ok()) status = (*file)->Commit();
  return At(path, status);
}

}  // namespace pagesim
