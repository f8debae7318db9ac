#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/match.h"
#include "base/bytes.h"
#include "base/status.h"
#include "trace/limits.h"
#include "trace/native/events.h"
#include "trace/native/layout.h"
#include "trace/native/native.h"
#include "trace/native/tables.h"
#include "trace/native/version3.h"
#include "trace/page_numbering.h"
#include "trace/spill_buffer.h"

namespace pagesim {
namespace {

using native::Damaged;
using native::Header;
using native::Trailer;

absl::Status CheckHeader(Input& input) {
  PAGESIM_RETURN_IF_ERROR(input.Want(sizeof(Header)));
  if (!absl::StartsWith(input.buffered(), native::kMagic))
    return Error("byte 0: this is not a native trace");
  if (input.buffered().size() < sizeof(Header))
    return Damaged(input.buffered().size(), "it is cut off");
  const auto header = LoadBytes<Header>(input.buffered().data());
  if (header.version > native::kNewestVersion) {
    return Error("byte 8: the trace is of version ", header.version,
                 ", and this pagesim reads up to ", native::kNewestVersion,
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
  absl::string_view events = {};
  uint64_t filter = 0;
};

// Takes what version 2 adds off the end of the names. Returns whether it fits.
bool TakeExtension(Parts& parts) {
  absl::string_view& rest = parts.names;
  if (rest.size() < sizeof(native::Extension)) return false;
  rest.remove_suffix(sizeof(native::Extension));
  const auto extension = LoadBytes<native::Extension>(EndOf(rest));
  if (extension.events > rest.size() / sizeof(native::StoredEvent))
    return false;
  parts.events =
      rest.substr(rest.size() - extension.events * sizeof(native::StoredEvent));
  rest.remove_suffix(parts.events.size());
  parts.filter = extension.filter;
  return true;
}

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
  if (LoadBytes<Header>(file.data()).version > 1)
    fits = fits && TakeExtension(parts);
  if (!fits) return Damaged(trailer_at, "the trailer does not fit the file");
  return parts;
}

absl::StatusOr<TraceLabels> ReadLabels(const Parts& parts) {
  TraceLabels labels{
      parts.trailer.page_size, parts.trailer.from_addresses != 0, {}, {}};
  labels.filter = parts.filter;
  absl::string_view rest = parts.names;
  const auto take_names = [&](uint64_t count, std::vector<std::string>& names) {
    while (names.size() < count) {
      if (!native::TakeName(rest, names)) return false;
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

absl::StatusOr<LargeVector<PageAddress>> ReadPages(const Parts& parts,
                                                   size_t count) {
  const Trailer& trailer = parts.trailer;
  const uint64_t largest = trailer.page_names > 0 ? trailer.page_names - 1
                           : trailer.from_addresses != 0
                               ? UINT64_MAX / trailer.page_size
                               : UINT64_MAX;
  LargeVector<PageAddress> pages(count);
  for (size_t id = 0; id < count; ++id) {
    pages[id] = {parts.pages[id],
                 parts.processes.empty() ? ProcessId{} : parts.processes[id]};
    if (Number(pages[id].page) > largest ||
        Index(pages[id].process) >=
            std::max<uint64_t>(trailer.process_names, 1))
      return Damaged(parts.tables_at, absl::StrCat("the page or process of id ",
                                                   id, " is out of range"));
  }
  return pages;
}

// Numbering the pages afresh shows whether any comes twice.
bool AreDistinct(std::span<const PageAddress> pages) {
  PageNumbering numbering;
  std::array<Access, 1024> batch;
  std::array<Reference, batch.size()> ignored;
  for (size_t begin = 0; begin < pages.size(); begin += batch.size()) {
    const size_t size = std::min(batch.size(), pages.size() - begin);
    for (size_t i = 0; i < size; ++i)
      batch[i] = {pages[begin + i].page, pages[begin + i].process};
    numbering.Translate(std::span(batch).first(size), ignored.data())
        .IgnoreError();
  }
  return numbering.pages().size() == pages.size();
}

}  // namespace

absl::StatusOr<Trace> LoadNative(Input& input, const ReadOptions& options) {
  PAGESIM_RETURN_IF_ERROR(CheckHeader(input));
  PAGESIM_ASSIGN_OR_RETURN(Mapping file, WholeFile(input));
  if (LoadBytes<Header>(file.bytes().data()).version == 3)
    return native::LoadVersion3(std::move(file), options);
  PAGESIM_ASSIGN_OR_RETURN(const Parts parts, FindParts(file.bytes()));
  PAGESIM_ASSIGN_OR_RETURN(TraceLabels labels, ReadLabels(parts));
  const StoredEvents stored = {
      parts.events, std::max<uint64_t>(parts.trailer.process_names, 1),
      static_cast<uint8_t>(
          labels.from_addresses ? std::countr_zero(labels.page_size) : 0),
      parts.references.size()};
  const size_t count = ReferencesWithin(stored, options.limit);
  if (count == 0) return native::NothingWithinLimit();
  PAGESIM_ASSIGN_OR_RETURN(
      const size_t page_count,
      native::CheckReferences(
          file, {parts.references, parts.checksums, parts.pages.size()},
          count));
  PAGESIM_ASSIGN_OR_RETURN(LargeVector<PageAddress> pages,
                           ReadPages(parts, page_count));
  absl::StatusOr<EventLog> events = EventLog();
  if (!parts.events.empty()) {
    events = DecodeEvents(stored, options.limit, parts.references.first(count),
                          pages, [&] { file.ReleaseMemory(); });
  } else if (!AreDistinct(pages)) {
    events = Error("two ids stand for one page");
  }
  if (!events.ok()) return Damaged(parts.tables_at, events.status().message());
  if (options.page_size && !labels.from_addresses)
    labels.page_size = *options.page_size;
  return Trace(std::move(file), parts.references.first(count), std::move(pages),
               std::move(labels), *std::move(events));
}

}  // namespace pagesim
