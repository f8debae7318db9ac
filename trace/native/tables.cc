#include "trace/native/tables.h"

#include <xxhash.h>

#include <algorithm>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/native/layout.h"

namespace pagesim::native {

std::string EncodeNames(std::span<const std::string> names) {
  std::string bytes;
  for (const std::string& name : names) {
    AppendBytes(bytes, static_cast<uint32_t>(name.size()));
    bytes += name;
  }
  return bytes;
}

bool TakeName(absl::string_view& rest, std::vector<std::string>& names) {
  if (rest.size() < sizeof(uint32_t)) return false;
  const size_t length = LoadBytes<uint32_t>(rest.data());
  if (length > rest.size() - sizeof(uint32_t)) return false;
  names.emplace_back(rest.substr(sizeof(uint32_t), length));
  rest.remove_prefix(sizeof(uint32_t) + length);
  return true;
}

absl::StatusOr<size_t> CheckReferences(const Mapping& file,
                                       const StoredReferences& stored,
                                       size_t count) {
  const std::span<const Reference> references = stored.references;
  const auto offset_of = [](size_t at) {
    return sizeof(Header) + at * sizeof(Reference);
  };
  size_t pages = 0;
  for (size_t block = 0; block < BlocksOf(count); ++block) {
    const size_t begin = block * kBlockReferences;
    const absl::string_view bytes =
        AsBytes(references.subspan(begin))
            .substr(0, kBlockReferences * sizeof(Reference));
    if (XXH3_64bits(bytes.data(), bytes.size()) != stored.checksums[block]) {
      return Damaged(offset_of(begin),
                     "the checksum of the references from here does not match");
    }
    for (size_t at = begin, end = std::min(count, begin + kBlockReferences);
         at < end; ++at) {
      const size_t id = Index(references[at].page());
      if (id < pages) [[likely]]
        continue;
      if (id > pages || id >= stored.pages) {
        return Damaged(offset_of(at),
                       absl::StrCat("page id ", id, " is out of range"));
      }
      ++pages;
    }
    file.ReleaseMemory();
  }
  if (count == references.size() && pages < stored.pages)
    return Damaged(offset_of(count), "a page is never referenced");
  return pages;
}

absl::Status NothingWithinLimit() {
  return Error(
      "every access within the limit lies outside the regions that the trace "
      "maps; raise --limit");
}

}  // namespace pagesim::native
