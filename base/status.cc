#include "base/status.h"

#include "absl/strings/cord.h"

namespace pagesim {

absl::Status At(absl::string_view place, const absl::Status& status) {
  if (status.ok()) return status;
  absl::Status placed(status.code(),
                      absl::StrCat(place, ": ", status.message()));
  status.ForEachPayload([&](absl::string_view key, const absl::Cord& payload) {
    placed.SetPayload(key, payload);
  });
  return placed;
}

}  // namespace pagesim
