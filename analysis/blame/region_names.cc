#include "analysis/blame/region_names.h"

#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "base/quantity.h"
#include "trace/dictionary.h"
#include "trace/spaces/region_map.h"

namespace pagesim {
namespace {

// Follows the regions as the program mapped them. Unlike Linux, it never joins
// two, as each is likely to hold a structure of its own. A region's `file` is
// the number of its name.
class NamedRegions {
 public:
  NamedRegions(const Trace& trace, std::vector<std::string>& names)
      : labels_(trace.labels()),
        all_names_(names),
        names_(names),
        spaces_(trace.processes()) {
    for (const EventLog::Entry& entry : trace.events().entries) {
      const Event& event = entry.event;
      if (event.kind == Event::Kind::kMap && event.file == kNoFile)
        ++maps_alike_[KindOf(event)];
    }
  }

  void Apply(const Event& event) {
    RegionMap& space = spaces_[Index(event.process)];
    if (event.kind == Event::Kind::kMap) {
      const auto name = static_cast<FileId>(names_.NumberOf(NameOf(event)));
      space.Cut(event.first_page(), event.last_page());
      space.Add({event.first_page(), event.last_page(), event.backing,
                 event.is_writable, name});
    } else if (event.kind == Event::Kind::kUnmap ||
               event.kind == Event::Kind::kExit) {
      if (event.CoversWhole(event.first_page()) &&
          event.CoversWhole(event.last_page()))
        space.Cut(event.first_page(), event.last_page());
    } else if (event.kind == Event::Kind::kFork) {
      spaces_[Index(event.child())] = space;
    } else if (event.kind == Event::Kind::kMove) {
      for (Region part : space.Cut(event.first_page(), event.last_page())) {
        part.first = event.MovedPage(part.first);
        part.last = event.MovedPage(part.last);
        space.Cut(part.first, part.last);
        space.Add(part);
      }
    }
  }

  uint32_t OfFile(FileId file) { return NumberOfName(NameOf(file)); }

  uint32_t At(const PageAddress& address) {
    const uint64_t page = Number(address.page);
    if (const auto region =
            spaces_[Index(address.process)].Overlapping(page, page))
      return static_cast<uint32_t>(region->file);
    return NumberOfName("memory" + OfProgram(address.process));
  }

 private:
  uint32_t NumberOfName(const std::string& name) {
    return static_cast<uint32_t>(names_.NumberOf(name));
  }
  const std::string& NameOf(FileId file) const {
    return labels_.file_names[Index(file) - 1];
  }

  // A recording numbers its processes, as in "4:cat". All that run one program
  // count as one here.
  std::string OfProgram(ProcessId process) const {
    if (labels_.process_names.empty()) return "";
    const std::string& name = labels_.process_names[Index(process)];
    const size_t end = name.find_first_not_of("0123456789");
    return " of " + (end != std::string::npos && name[end] == ':'
                         ? name.substr(end + 1)
                         : name);
  }

  // Its program, and its pages less one.
  std::pair<std::string, uint64_t> KindOf(const Event& map) const {
    return {OfProgram(map.process), map.last_page() - map.first_page()};
  }

  // The pages of the file itself are not named through this.
  std::string NameOf(const Event& map) const {
    if (map.file != kNoFile) return "static data of " + NameOf(map.file);
    const std::string owner = OfProgram(map.process);
    if (map.is_heap) return "heap" + owner;
    if (map.is_stack) return "stacks" + owner;
    if (map.first == 0 && map.last == UINT64_MAX) return "memory" + owner;
    // A program's zeroed data directly follows the rest of its data.
    const uint64_t page_before = map.first_page() - 1;
    const auto before =
        spaces_[Index(map.process)].Overlapping(page_before, page_before);
    if (before && before->backing == Backing::kPrivateFile &&
        before->is_writable)
      return all_names_[Index(before->file)];
    const double pages =
        static_cast<double>(map.last_page() - map.first_page()) + 1;
    const std::string size =
        FormatBytes(pages * static_cast<double>(labels_.page_size));
    const char* const backing =
        map.backing == Backing::kAnonymous ? "anonymous" : "of a file";
    // Many regions of one size are the chunks of an allocator.
    constexpr size_t kMostApart = 8;
    if (maps_alike_.at(KindOf(map)) > kMostApart)
      return absl::StrCat("all regions of ", size, " ", backing, owner);
    return absl::StrFormat("%s %s at %#x%s", size, backing,
                           map.first_page() * labels_.page_size, owner);
  }

  const TraceLabels& labels_;
  const std::vector<std::string>& all_names_;
  Dictionary names_;
  std::vector<RegionMap> spaces_;  // By ProcessId. Their ranges are of pages.
  std::map<std::pair<std::string, uint64_t>, size_t> maps_alike_;  // By KindOf.
};

}  // namespace

std::vector<uint32_t> NameRegions(const Trace& trace,
                                  std::vector<std::string>& names) {
  NamedRegions regions(trace, names);
  const EventLog& log = trace.events();
  const std::vector<RouteId> first_routes = log.FirstRoutes();
  std::span<const EventLog::Entry> entries = log.entries;
  std::vector<uint32_t> name_of;
  for (const Position first_use : trace.FirstUses()) {
    for (; !entries.empty() && entries[0].at <= first_use;
         entries = entries.subspan(1))
      regions.Apply(entries[0].event);
    const PageAddress& address = trace.pages()[name_of.size()];
    FileId file = address.file;
    if (file == kNoFile && log.shares_pages())
      file = log.routes[Index(first_routes[name_of.size()])].region.file;
    name_of.push_back(file != kNoFile ? regions.OfFile(file)
                                      : regions.At(address));
  }
  return name_of;
}

}  // namespace pagesim
