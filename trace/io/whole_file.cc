#include "trace/io/whole_file.h"

#include "base/status.h"
#include "trace/io/encoding.h"
#include "trace/io/input.h"
#include "trace/io/output_file.h"

namespace pagesim {
namespace {

absl::StatusOr<std::string> ReadAllOf(const std::string& path, bool is_text) {
  constexpr size_t kMostBytes = size_t{256} << 20;
  PAGESIM_ASSIGN_OR_RETURN(auto source, OpenFile(path));
  Input input(std::move(source));
  if (is_text) {
    PAGESIM_ASSIGN_OR_RETURN(input, AsUtf8(std::move(input)));
  }
  while (!input.source_ended()) {
    PAGESIM_RETURN_IF_ERROR(input.Want(2 * input.buffered().size() + 1));
    if (input.buffered().size() > kMostBytes)
      return Error("it is larger than 256 MiB, the limit");
  }
  return std::string(input.buffered());
}

}  // namespace

absl::StatusOr<std::string> ReadWholeFile(const std::string& path) {
  return At(path, ReadAllOf(path, false));
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  return At(path, ReadAllOf(path, true));
}

absl::Status WriteWholeFile(const std::string& path, absl::string_view bytes) {
  const auto file = CreateFile(path);
  absl::Status status = file.ok() ? (*file)->Write(bytes) : file.status();
  if (status.ok()) status = (*file)->Commit();
  return At(path, status);
}

}  // namespace pagesim
