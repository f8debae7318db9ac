#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/match.h"
#include "base/bytes.h"
#include "base/status.h"
#include "trace/io/spill_buffer.h"
#include "trace/limits.h"
#include "trace/native/layout.h"
#include "trace/native/native.h"
#include "trace/page_numbering.h"

namespace pagesim {
namespace {

using native::Header;
using native::Trailer;

absl::Status Damaged(size_t offset, absl::string_view what) {
  return Error("byte ", offset, ": the file is damaged: ", what);
}

absl::Status CheckHeader(Input& input) {
  PAGESIM_RETURN_IF_ERROR(input.Want(sizeof(Header)));
  if (!absl::StartsWith(input.buffered(), native::kMagic))
    return Error("byte 0: this is not a native trace");
  if (input.buffered().size() < sizeof(Header))
    return Damaged(input.buffered().size(), "it is cut off");
  const auto header = LoadBytes<Header>(input.buffered().data());
  if (header.version > native::kVersion) {
    return Error("byte 8: the trace is of version ", header.version,
                 ", and this pagesim reads up to ", native::kVersion,
                 "; it needs a newer pagesim");
  }
  return header.version == 0 || header.reserved != 0 ? Damaged(8, "bad header")
                                                     : absl::OkStatus();
}

// A copy is safe from other programs, so only a large file is mapped in place.
absl::StatusOr<Mapping> WholeFile(Input& input) {
  if (BytesOfFile(input.regular_file()) > SpillBuffer::kUsualMemoryBytes)
    return Mapping::OfFile(input.regular_file());
  SpillBuffer store;
  while (!input.buffered().empty()) {
    PAGESIM_RETURN_IF_ERROR(store.Append(input.buffered()));
    input.Consume(input.buffered().size());
    PAGESIM_RETURN_IF_ERROR(input.Want(1));
  }
  return std::move(store).Finish();
}

// Where a file's parts are, once its trailer has been checked.
struct Parts {
  Trailer trailer;
  std::span<const Reference> references;
  std::span<const uint64_t> checksums;
  std::span<const VirtualPage> pages;
  std::span<const ProcessId> processes;  // Empty if none is named.
  absl::string_view names;
  size_t tables_at;
};

absl::StatusOr<Parts> FindParts(absl::string_view file) {
  if (file.size() < sizeof(Header) + sizeof(Trailer) ||
      !absl::EndsWith(file, native::kMagic)) {
    return Damaged(file.size(), "it is cut off, or something follows its end");
  }
  const size_t trailer_at = file.size() - sizeof(Trailer);
  const auto trailer = LoadBytes<Trailer>(&file[trailer_at]);
  absl::string_view rest =
      file.substr(sizeof(Header), trailer_at - sizeof(Header));
  if (trailer.references == 0 ||
      trailer.references > rest.size() / sizeof(Reference))
    return Damaged(trailer_at, "bad count of references");
  const size_t tables_at =
      sizeof(Header) + trailer.references * sizeof(Reference);
  if (XXH3_64bits(&file[tables_at], trailer_at + offsetof(Trailer, checksum) -
                                        tables_at) != trailer.checksum) {
    return Damaged(tables_at, "the checksum of the tables does not match");
  }

  bool fits = trailer.pages <= kMostPages &&
              std::has_single_bit(trailer.page_size) &&
              trailer.from_addresses <= 1;
  const auto take = [&](size_t bytes) {
    const absl::string_view part = rest.substr(0, bytes);
    fits = fits && part.size() == bytes;
    rest.remove_prefix(part.size());
    return fits ? part : absl::string_view();
  };
  Parts parts{.trailer = trailer,
              .references = BytesAs<Reference>(
                  take(trailer.references * sizeof(Reference))),
              .checksums = {},
              .pages = {},
              .processes = {},
              .names = {},
              .tables_at = tables_at};
  take(native::PaddingAfter(trailer.references));
  parts.checksums = BytesAs<uint64_t>(
      take(native::BlocksOf(trailer.references) * sizeof(uint64_t)));
  parts.pages = BytesAs<VirtualPage>(take(trailer.pages * sizeof(VirtualPage)));
  parts.processes = BytesAs<ProcessId>(
      take(trailer.process_names > 0 ? trailer.pages * sizeof(ProcessId) : 0));
  parts.names = rest;
  if (!fits) return Damaged(trailer_at, "the trailer does not fit the file");
  return parts;
}

absl::StatusOr<TraceLabels> ReadLabels(const Parts& parts) {
  TraceLabels labels{
      parts.trailer.page_size, parts.trailer.from_addresses != 0, {}, {}};
  absl::string_view rest = parts.names;
  const auto take_names = [&](uint64_t count, std::vector<std::string>& names) {
    while (names.size() < count) {
      if (rest.size() < sizeof(uint32_t)) return false;
      const size_t length = LoadBytes<uint32_t>(rest.data());
      if (length > rest.size() - sizeof(uint32_t)) return false;
      names.emplace_back(rest.substr(sizeof(uint32_t), length));
      rest.remove_prefix(sizeof(uint32_t) + length);
    }
    return true;
  };
  if (take_names(parts.trailer.page_names, labels.page_names) &&
      take_names(parts.trailer.process_names, labels.process_names) &&
      rest.empty()) {
    return labels;
  }
  return Damaged(parts.tables_at, "the names do not fit the file");
}

// Checks the first `count` references, and gives how many pages they name.
absl::StatusOr<size_t> CheckReferences(const Mapping& file, const Parts& parts,
                                       size_t count) {
  size_t pages = 0;
  for (size_t block = 0; block < native::BlocksOf(count); ++block) {
    const size_t begin = block * native::kBlockReferences;
    const absl::string_view bytes =
        AsBytes(parts.references.subspan(begin))
            .substr(0, native::kBlockReferences * sizeof(Reference));
    if (XXH3_64bits(bytes.data(), bytes.size()) != parts.checksums[block]) {
      return Damaged(sizeof(Header) + begin * sizeof(Reference),
                     "the checksum of the references from here does not match");
    }
    for (size_t at = begin,
                end = std::min(count, begin + native::kBlockReferences);
         at < end; ++at) {
      const size_t id = Index(parts.references[at].page());
      if (id < pages) [[likely]]
        continue;
      if (id > pages || id >= parts.pages.size()) {
        return Damaged(sizeof(Header) + at * sizeof(Reference),
                       absl::StrCat("page id ", id, " is out of range"));
      }
      ++pages;
    }
    file.ReleaseMemory();
  }
  if (count == parts.references.size() && pages < parts.pages.size())
    return Damaged(parts.tables_at, "a page is never referenced");
  return pages;
}

// Numbering the table afresh shows whether it holds a page twice.
absl::StatusOr<LargeVector<PageAddress>> ReadPages(const Parts& parts,
                                                   size_t count) {
  const Trailer& trailer = parts.trailer;
  const uint64_t largest = trailer.page_names > 0 ? trailer.page_names - 1
                           : trailer.from_addresses != 0
                               ? UINT64_MAX / trailer.page_size
                               : UINT64_MAX;
  PageNumbering numbering;
  std::array<Access, 1024> batch;
  std::array<Reference, batch.size()> ignored;
  for (size_t begin = 0; begin < count; begin += batch.size()) {
    const size_t size = std::min(batch.size(), count - begin);
    for (size_t i = 0; i < size; ++i) {
      batch[i] = {parts.pages[begin + i], parts.processes.empty()
                                              ? ProcessId{}
                                              : parts.processes[begin + i]};
      if (Number(batch[i].page) > largest ||
          Index(batch[i].process) >=
              std::max<uint64_t>(trailer.process_names, 1)) {
        return Damaged(parts.tables_at,
                       absl::StrCat("the page or process of id ", begin + i,
                                    " is out of range"));
      }
    }
    PAGESIM_RETURN_IF_ERROR(
        numbering.Translate(std::span(batch).first(size), ignored.data()));
  }
  if (numbering.pages().size() != count)
    return Damaged(parts.tables_at, "two ids stand for one page");
  return std::move(numbering.pages());
}

}  // namespace

absl::StatusOr<Trace> LoadNative(Input& input, const ReadOptions& options) {
  PAGESIM_RETURN_IF_ERROR(CheckHeader(input));
  PAGESIM_ASSIGN_OR_RETURN(Mapping file, WholeFile(input));
  PAGESIM_ASSIGN_OR_RETURN(const Parts parts, FindParts(file.bytes()));
  PAGESIM_ASSIGN_OR_RETURN(TraceLabels labels, ReadLabels(parts));
  const size_t count =
      std::min<uint64_t>(options.limit, parts.references.size());
  PAGESIM_ASSIGN_OR_RETURN(const size_t page_count,
                           CheckReferences(file, parts, count));
  PAGESIM_ASSIGN_OR_RETURN(LargeVector<PageAddress> pages,
                           ReadPages(parts, page_count));
  if (options.page_size && !labels.from_addresses)
    labels.page_size = *options.page_size;
  return Trace(std::move(file), parts.references.first(count), std::move(pages),
               std::move(labels));
}

}  // namespace pagesim
