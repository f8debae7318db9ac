// Linux's mm_filemap tracepoints, as ftrace and perf script print them. They
// show the page cache of a running system. Each use becomes a read of a file's
// page.

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "trace/format.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace ftrace {

constexpr absl::string_view kPrefix = "mm_filemap_";
constexpr Remark kOtherLines = {"skipped ", "line",
                                " of other events, or of call stacks"};
constexpr const char* kLostEvents =
    "the capture lost events, so it shows too little; capture it again with a "
    "larger buffer";

// What follows a key, up to the next blank. Some events write "dev 8:1" and
// others "dev=8:1".
absl::string_view ValueOf(absl::string_view key, absl::string_view fields) {
  const size_t start = fields.find(absl::StrCat(" ", key));
  if (start == absl::string_view::npos) return "";
  fields.remove_prefix(std::min(fields.size(), start + key.size() + 2));
  return fields.substr(0, fields.find(' '));
}

// ftrace says so in its header, as "entries-in-buffer/entries-written: 5/9", or
// in a line of its own, as perf does.
bool TellsOfLoss(absl::string_view line) {
  const std::pair<absl::string_view, absl::string_view> entries =
      absl::StrSplit(ValueOf("entries-in-buffer/entries-written:", line), '/');
  return entries.first != entries.second || absl::StrContains(line, "[LOST ") ||
         absl::StrContains(line, "PERF_RECORD_LOST");
}

class Capture {
 public:
  absl::Status Parse(absl::string_view line, Emitter& out) {
    const size_t start = line.rfind(kPrefix);
    if (start == absl::string_view::npos || absl::StartsWith(line, "#")) {
      if (TellsOfLoss(line)) {
        if (!std::exchange(has_lost_, true)) out.Warn(kLostEvents);
      } else if (!FirstTokens<1>(WithoutComment(line))[0].empty()) {
        out.tallies().Add(kOtherLines);
      }
      return absl::OkStatus();
    }
    const absl::string_view event = line.substr(start + kPrefix.size());
    // Fault-around hides which pages of its range are then used, so all count.
    const bool has_range = absl::StartsWith(event, "get_pages:") ||
                           absl::StartsWith(event, "map_pages:");
    const bool is_added = absl::StartsWith(event, "add_to_page_cache:");
    if (!has_range && !is_added && !absl::StartsWith(event, "fault:"))
      return absl::OkStatus();

    const std::pair<absl::string_view, absl::string_view> range =
        absl::StrSplit(ValueOf("ofs", event), '-');
    Read read;
    if (ValueOf("dev", event).empty() || ValueOf("ino", event).empty() ||
        !absl::SimpleAtoi(range.first, &read.first) ||
        !absl::SimpleAtoi(has_range ? range.second : range.first, &read.last) ||
        read.last < read.first || read.last - read.first >= kLongestRead)
      return Expected("dev=MAJOR:MINOR ino=HEX ofs=FIRST-LAST", event);
    if (!std::exchange(has_begun_, true))
      out.AddEvent({.page_shift = out.page_shift(), .shares_pages = true});
    PAGESIM_ASSIGN_OR_RETURN(const FileId file,
                             out.File(absl::StrCat(ValueOf("dev", event), "/",
                                                   ValueOf("ino", event))));
    if (!is_added) return Emit(file, read, out);
    out.NoteSize(file, (read.first >> out.page_shift()) + 1);
    return absl::OkStatus();
  }

 private:
  // Linux moves less than this in one call.
  static constexpr uint64_t kLongestRead = (uint64_t{1} << 31) + (1 << 16);

  struct Read {
    uint64_t first = 0;
    uint64_t last = 0;
  };

  absl::Status Emit(FileId file, Read read, Emitter& out) {
    // A long read has a line for each batch of pages, with all that is left.
    const Read before = std::exchange(last_reads_[file], read);
    if (read.last == before.last && read.first > before.first)
      return absl::OkStatus();
    const Event call = {.kind = Event::Kind::kWillRead,
                        .first = read.first,
                        .last = read.last,
                        .page_shift = out.page_shift(),
                        .file = file,
                        .shares_pages = true};
    if (call.first_page() < call.last_page()) out.AddEvent(call);
    for (uint64_t page = call.first_page();
         page <= call.last_page() && !out.done(); ++page)
      PAGESIM_RETURN_IF_ERROR(out.AddCall({VirtualPage{page}, {}, file},
                                          /*is_write=*/false,
                                          /*overwrites=*/false));
    return absl::OkStatus();
  }

  absl::flat_hash_map<FileId, Read> last_reads_;
  bool has_begun_ = false;
  bool has_lost_ = false;
};

Fit FitOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  return std::ranges::any_of(sample.statements,
                             [](const std::string& line) {
                               return absl::StrContains(line, kPrefix) &&
                                      absl::StrContains(line, " ofs=");
                             })
             ? FitOfShare(1)
             : Fit::kNone;
}

absl::Status ReadCapture(Input& input, Emitter& out) {
  Capture capture;
  out.UsesAddresses();
  return ForEachLine(
      input, out, [](absl::string_view /*line*/) { return false; },
      [&](const Line& line) { return capture.Parse(line.text, out); });
}

}  // namespace ftrace
}  // namespace

extern const Format kFtraceFormat = {
    .name = "ftrace",
    .about = "Linux's mm_filemap events, from ftrace or perf script",
    .extras = "times, processes and the other events",
    .fit = ftrace::FitOfLines,
    .read = ftrace::ReadCapture,
};

}  // namespace pagesim
