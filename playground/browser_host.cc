// What the engine needs of its host, and a browser lacks. These take the place
// of the C library's mappings, and of the files that the page is built without.

#include <sys/mman.h>

#include <cstdlib>
#include <set>

#include "base/backtrace.h"
#include "base/status.h"
#include "trace/formats/match.h"
#include "trace/io/decompress.h"
#include "trace/native/packs.h"

namespace pagesim {
namespace {

std::set<void*> mappings;

void* Remembered(void* memory) {
  if (memory == nullptr) return MAP_FAILED;
  mappings.insert(memory);
  return memory;
}

}  // namespace

// The browser's console has one of its own.
void PrintBacktrace() {}

// The page has no field for a regular expression.
extern const Format kMatchFormat = {
    .name = "match", .read = [](Input&, Emitter&) {
      return Error("only the command line takes --match");
    }};

// The page takes only text.
absl::StatusOr<Input> Decompressed(Input input) { return input; }
std::unique_ptr<native::PackWriter> native::PackWriter::Make(
    ByteSink& /*sink*/) {
  return nullptr;
}
absl::StatusOr<std::unique_ptr<PackedReferences>> native::StoredPacks::Open(
    Mapping /*file*/, std::span<const uint64_t> /*checksums*/, size_t /*pages*/,
    size_t /*count*/) const {
  return Error("a recording can be read only by the command line");
}

}  // namespace pagesim

// The linker's --wrap fixes these names. Only anonymous memory is asked for.
// NOLINTBEGIN(readability-identifier-naming,bugprone-reserved-identifier)
extern "C" {

void* __wrap_mmap(void* /*address*/, size_t bytes, int /*protection*/,
                  int /*flags*/, int /*file*/, off_t /*offset*/) {
  return pagesim::Remembered(std::calloc(bytes, 1));
}

void* __wrap_mremap(void* memory, size_t /*old_bytes*/, size_t bytes,
                    int /*flags*/, ...) {
  auto entry = pagesim::mappings.extract(memory);
  void* moved = std::realloc(memory, bytes);
  if (moved == nullptr) pagesim::mappings.insert(std::move(entry));
  return pagesim::Remembered(moved);
}

// The tail of a mapping stays until its start is unmapped.
int __wrap_munmap(void* memory, size_t /*bytes*/) {
  if (pagesim::mappings.erase(memory) > 0) std::free(memory);
  return 0;
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming,bugprone-reserved-identifier)
