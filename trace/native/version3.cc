#include "trace/native/version3.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/limits.h"
#include "trace/native/layout.h"
#include "trace/native/log_check.h"
#include "trace/native/packs.h"
#include "trace/native/stacks.h"
#include "trace/native/tables.h"

namespace pagesim::native {
namespace {

constexpr absl::string_view kChecksumsTag = "BLOCKSUM";
constexpr absl::string_view kSettingsTag = "SETTINGS";
constexpr absl::string_view kProcessesTag = "PROCNAME";
constexpr absl::string_view kFilesTag = "FILENAME";
constexpr absl::string_view kFilePagesTag = "FILESIZE";
constexpr absl::string_view kFailedTag = "FAILED  ";
constexpr absl::string_view kWarningsTag = "warnings";
constexpr absl::string_view kBackingsTag = "BACKINGS";
constexpr absl::string_view kRoutesTag = "ROUTELST";
constexpr absl::string_view kChangesTag = "ROUTECHG";
constexpr absl::string_view kEventsTag = "EVENTLST";
constexpr absl::string_view kEventPagesTag = "EVENTPGS";

struct Settings {
  uint64_t page_size;
  uint64_t from_addresses;
  uint64_t filter;
};

struct RouteRow {
  VirtualPage place;
  ProcessId process;
  FileId file;
  PageId page;
  uint8_t overwrites;
  uint8_t is_code;
  uint8_t takes_huge_pages;
  uint8_t writes_to_file;
  uint64_t first_page;
  uint64_t last_page;
  uint64_t page_in_file;
  FileId mapped_file;
  uint32_t reserved;
};

enum RegionBits : uint8_t {
  kReadsZeros = 1,
  kIsExecutable = 2,
  kIsStack = 4,
  kShunsHugePages = 8,
  kIsHeap = 16,
};

struct EventRow {
  uint64_t at;
  uint64_t first;
  uint64_t last;
  uint64_t to;
  ProcessId process;
  FileId file;
  uint32_t pages;  // That it lists or, for a move, that it moved.
  Event::Kind kind;
  Backing backing;
  uint8_t is_writable;
  uint8_t region_bits;
};

static_assert(sizeof(RouteRow) == 56 && sizeof(EventRow) == 48 &&
              sizeof(EventLog::RouteChange) == 16);

template <typename Items>
std::string BytesOfAll(const Items& items) {
  return std::string(AsBytes(std::span(items)));
}

// The sections of a file, where they lie.
struct Stored {
  explicit Stored(SectionReader& reader)
      : references(reader.TakeItems<Reference>(kReferencesTag)),
        packs(reader),
        checksums(reader.TakeItems<uint64_t>(kChecksumsTag)),
        settings(reader.TakeItems<Settings>(kSettingsTag)),
        processes(reader.Take(kProcessesTag)),
        files(reader.Take(kFilesTag)),
        file_pages(reader.TakeItems<uint64_t>(kFilePagesTag)),
        failed(reader.Take(kFailedTag)),
        warnings(reader.Take(kWarningsTag)),
        backings(reader.TakeItems<Backing>(kBackingsTag)),
        routes(reader.TakeItems<RouteRow>(kRoutesTag)),
        changes(reader.TakeItems<EventLog::RouteChange>(kChangesTag)),
        events(reader.TakeItems<EventRow>(kEventsTag)),
        event_pages(reader.TakeItems<PageId>(kEventPagesTag)),
        stacks(reader) {}

  uint64_t length() const { return references.size() + packs.references(); }

  // A file has one of these two.
  std::span<const Reference> references;
  StoredPacks packs;

  std::span<const uint64_t> checksums;
  std::span<const Settings> settings;
  absl::string_view processes;
  absl::string_view files;
  std::span<const uint64_t> file_pages;
  absl::string_view failed;
  absl::string_view warnings;
  std::span<const Backing> backings;
  std::span<const RouteRow> routes;
  std::span<const EventLog::RouteChange> changes;
  std::span<const EventRow> events;
  std::span<const PageId> event_pages;
  StoredStacks stacks;
};

absl::StatusOr<TraceLabels> LabelsOf(const Stored& stored) {
  if (stored.references.empty() == (stored.packs.references() == 0) ||
      stored.events.empty() ||
      stored.checksums.size() != BlocksOf(stored.length()) ||
      stored.routes.size() > kMostPages || stored.settings.size() != 1 ||
      !std::has_single_bit(stored.settings[0].page_size) ||
      stored.settings[0].from_addresses > 1)
    return Error("a section is missing, or does not fit the others");
  TraceLabels labels;
  labels.page_size = stored.settings[0].page_size;
  labels.from_addresses = stored.settings[0].from_addresses != 0;
  labels.filter = stored.settings[0].filter;
  for (auto [rest, names] : {std::pair{stored.processes, &labels.process_names},
                             {stored.files, &labels.file_names},
                             {stored.warnings, &labels.warnings}}) {
    while (!rest.empty()) {
      if (!TakeName(rest, *names)) return Error("a name is cut off");
    }
  }
  if (stored.file_pages.size() > labels.file_names.size())
    return Error("there are more sizes than files");
  labels.has_failed = !stored.failed.empty();
  labels.file_pages.assign(stored.file_pages.begin(), stored.file_pages.end());
  PAGESIM_ASSIGN_OR_RETURN(labels.stacks, stored.stacks.Tree(stored.length()));
  return labels;
}

// A stray access counts towards the limit, and makes no reference.
size_t ReferencesWithin(const Stored& stored, uint64_t limit) {
  for (const EventRow& row : stored.events) {
    if (row.kind == Event::Kind::kStrayAccess && row.at < limit) --limit;
  }
  return std::min<uint64_t>(limit, stored.length());
}

absl::Status AddEntries(const Stored& stored, const TraceLabels& labels,
                        uint64_t limit, size_t references, EventLog& log) {
  const auto page_shift = static_cast<uint8_t>(
      labels.from_addresses ? std::countr_zero(labels.page_size) : 0);
  size_t listed = 0;
  for (const EventRow& row : stored.events) {
    if (row.at >= limit || row.at > references) break;
    if (row.kind == Event::Kind::kStrayAccess) --limit;
    // The limit may part a copy from the read of its source.
    if (row.kind == Event::Kind::kCopy && row.at + 1 >= references) continue;
    Event event = {row.kind,
                   row.process,
                   row.first,
                   row.last,
                   page_shift,
                   row.is_writable != 0,
                   row.backing,
                   row.to,
                   row.file,
                   (row.region_bits & kReadsZeros) != 0,
                   /*shares_pages=*/true,
                   (row.region_bits & kIsExecutable) != 0,
                   (row.region_bits & kIsStack) != 0,
                   (row.region_bits & kShunsHugePages) != 0,
                   (row.region_bits & kIsHeap) != 0};
    if (event.is_finding()) event.page_shift = 0;
    const bool is_move = row.kind == Event::Kind::kMove;
    const size_t begin = listed;
    listed += is_move ? 0 : row.pages;
    log.entries.push_back({event, static_cast<Position>(row.at), begin, listed,
                           is_move ? row.pages : 0});
  }
  if (listed > stored.event_pages.size())
    return Error("the events list more pages than there are");
  const auto pages = stored.event_pages.first(listed);
  log.pages.assign(pages.begin(), pages.end());
  return absl::OkStatus();
}

// Routes are numbered in order of first use, so the references within a limit
// use the first so many.
void AddRoutes(const Stored& stored, size_t references, size_t pages,
               EventLog& log) {
  size_t routes = 0;
  for (const EventLog::RouteChange& change : stored.changes) {
    if (change.at >= references && references < stored.length()) break;
    log.changes.push_back(change);
    routes = std::max(routes, Index(change.route) + 1);
  }
  size_t begun = 0;
  for (const RouteRow& row : stored.routes) {
    if (begun == pages && log.routes.size() >= routes) break;
    if (Index(row.page) == begun) ++begun;
    log.routes.push_back(
        {{row.place, row.process, row.file},
         row.page,
         row.overwrites != 0,
         {row.first_page, row.last_page, row.page_in_file, row.mapped_file,
          row.is_code != 0, row.takes_huge_pages != 0,
          row.writes_to_file != 0}});
  }
  const auto backings = stored.backings.first(pages);
  log.backings.assign(backings.begin(), backings.end());
}

}  // namespace

std::vector<Section> SectionsOfLog(const EventLog& log) {
  std::string routes;
  for (const auto& [address, page, overwrites, region] : log.routes)
    AppendBytes(routes, RouteRow{address.page, address.process, address.file,
                                 page, overwrites, region.is_code,
                                 region.takes_huge_pages, region.writes_to_file,
                                 region.first_page, region.last_page,
                                 region.page_in_file, region.file, 0});
  std::string events;
  for (const EventLog::Entry& entry : log.entries) {
    const Event& event = entry.event;
    AppendBytes(
        events,
        EventRow{entry.at, event.first, event.last, event.to, event.process,
                 event.file,
                 static_cast<uint32_t>(log.PagesOf(entry).size() + entry.moved),
                 event.kind, event.backing,
                 static_cast<uint8_t>(event.is_writable),
                 static_cast<uint8_t>(
                     (event.reads_zeros ? kReadsZeros : 0) |
                     (event.is_executable ? kIsExecutable : 0) |
                     (event.is_stack ? kIsStack : 0) |
                     (event.shuns_huge_pages ? kShunsHugePages : 0) |
                     (event.is_heap ? kIsHeap : 0))});
  }
  std::vector<Section> sections;
  sections.push_back({kBackingsTag, BytesOfAll(log.backings)});
  sections.push_back({kRoutesTag, std::move(routes)});
  sections.push_back({kChangesTag, BytesOfAll(log.changes)});
  sections.push_back({kEventsTag, std::move(events)});
  sections.push_back({kEventPagesTag, BytesOfAll(log.pages)});
  return sections;
}

std::vector<Section> SectionsOfTrace(const TraceLabels& labels,
                                     const EventLog& log,
                                     std::span<const uint64_t> checksums) {
  std::string settings;
  AppendBytes(settings,
              Settings{labels.page_size, labels.from_addresses ? 1U : 0U,
                       labels.filter});
  std::vector<Section> sections = SectionsOfLog(log);
  sections.insert(sections.begin(),
                  {{kChecksumsTag, BytesOfAll(checksums)},
                   {kSettingsTag, settings},
                   {kProcessesTag, EncodeNames(labels.process_names)},
                   {kFilesTag, EncodeNames(labels.file_names)},
                   {kFilePagesTag, BytesOfAll(labels.file_pages)},
                   {kFailedTag, labels.has_failed ? "\1" : ""},
                   {kWarningsTag, EncodeNames(labels.warnings)}});
  return sections;
}

absl::StatusOr<Trace> LoadVersion3(Mapping file, const ReadOptions& options) {
  PAGESIM_ASSIGN_OR_RETURN(SectionReader reader,
                           SectionReader::Open(file.bytes()));
  const Stored stored(reader);
  PAGESIM_RETURN_IF_ERROR(reader.Finish());
  const auto damaged = [&](const absl::Status& status) {
    return Damaged(reader.directory_at(), status.message());
  };
  absl::StatusOr<TraceLabels> labels = LabelsOf(stored);
  if (!labels.ok()) return damaged(labels.status());
  const size_t count = ReferencesWithin(stored, options.limit);
  if (count == 0) return NothingWithinLimit();
  std::unique_ptr<PackedReferences> packed;
  size_t page_count = 0;
  if (stored.references.empty()) {
    PAGESIM_ASSIGN_OR_RETURN(
        packed, stored.packs.Open(std::exchange(file, {}), stored.checksums,
                                  stored.backings.size(), count));
    page_count = packed->first_uses().size();
  } else {
    PAGESIM_ASSIGN_OR_RETURN(
        page_count,
        CheckReferences(
            file, {stored.references, stored.checksums, stored.backings.size()},
            count));
  }

  const std::span<const Reference> references =
      packed ? packed->references() : stored.references.first(count);
  EventLog log;
  AddRoutes(stored, count, page_count, log);
  absl::Status status = AddEntries(stored, *labels, options.limit, count, log);
  if (status.ok())
    status = CheckAndComplete(
        log, {references, packed ? &packed->first_uses() : nullptr}, *labels,
        [&] { file.ReleaseMemory(); });
  if (!status.ok()) return damaged(status);

  LargeVector<PageAddress> pages;
  pages.reserve(page_count);
  for (const RouteId route : log.FirstRoutes())
    pages.push_back(log.routes[Index(route)].address);
  if (options.page_size && !labels->from_addresses)
    labels->page_size = *options.page_size;
  std::vector<StackId> stacks = stored.stacks.OfReferences(count);
  return (packed ? Trace(std::move(packed), std::move(pages),
                         *std::move(labels), std::move(log))
                 : Trace(std::move(file), references, std::move(pages),
                         *std::move(labels), std::move(log)))
      .WithStacks(std::move(stacks));
}

}  // namespace pagesim::native
