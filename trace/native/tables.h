// The parts that every version of the native format has.

#ifndef PAGESIM_TRACE_NATIVE_TABLES_H_
#define PAGESIM_TRACE_NATIVE_TABLES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/ids.h"
#include "host/mapping.h"

namespace pagesim::native {

std::string EncodeNames(std::span<const std::string> names);
// Takes one name off the front of `rest`. Returns whether a whole one was
// there.
bool TakeName(absl::string_view& rest, std::vector<std::string>& names);

struct StoredReferences {
  std::span<const Reference> references;
  std::span<const uint64_t> checksums;  // One for each block.
  size_t pages;
};

// Checks the first `count` references, and gives how many pages they name.
absl::StatusOr<size_t> CheckReferences(const Mapping& file,
                                       const StoredReferences& stored,
                                       size_t count);

// For a --limit within which no access makes a reference.
absl::Status NothingWithinLimit();

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_TABLES_H_
