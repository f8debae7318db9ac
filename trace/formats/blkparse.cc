// blkparse's default output. A request has a line for each stage that it
// passes, and we count one of those. Each device is an address space.

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/bytes.h"
#include "trace/format.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace blkparse {

constexpr uint64_t kSector = 512;
constexpr Remark kOtherRequests = {
    "skipped ", "request", " with no data, such as a flush or a discard"};
constexpr Remark kUnseenRequests = {
    "left out ", "request", " that the file records only at other actions"};
// Queued, inserted, issued and completed. The last, a split, makes one more
// request for the stages after it.
constexpr absl::string_view kActions = "qidcx";

struct Event {
  explicit Event(absl::string_view line) {
    const auto tokens = FirstTokens<11>(line);
    is_valid = std::ranges::all_of(std::span(tokens).first(4), IsDecimal) &&
               absl::StrContains(tokens[4], '.') &&
               StartsLikeNumber(tokens[4]) && IsDecimal(tokens[5]) &&
               !tokens[7].empty() && !StartsLikeNumber(tokens[6]) &&
               tokens[6].size() <= 2;
    major = tokens[0];
    minor = tokens[1];
    action = tokens[6];
    kind = tokens[7];
    sector = tokens[8];
    has_sectors = tokens[9] == "+";
    sectors = tokens[10];
  }

  bool is_valid;
  bool has_sectors;
  absl::string_view major, minor, action, kind, sector, sectors;
};

bool IsSummary(absl::string_view line) {
  return std::ranges::any_of(
      std::array{"CPU", "Total ", "Read", "PC Read", "IO unplugs", "Throughput",
                 "Events ", "Skips", "Input file"},
      [&](const char* start) {
        return absl::StartsWithIgnoreCase(line, start);
      });
}

class Blkparse {
 public:
  explicit Blkparse(char action = 'q') : action_(1, action) {}

  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (!StartsLikeNumber(line) && IsSummary(line)) return absl::OkStatus();
    const Event event(line);
    if (!event.is_valid)
      return Expected(
          "DEVICE CPU SERIAL SECONDS PID ACTION RWBS SECTOR + SECTORS", line);
    if (IsLetter(event.action, kActions) &&
        (event.has_sectors || IsLetter(event.action, "x")) &&
        event.sectors != "0")
      ++CountsOf(
          event)[kActions.find(static_cast<char>(event.action[0] | 0x20))];
    if (!IsLetter(event.action, action_)) return absl::OkStatus();
    const auto kind_has = [&](char letter) {
      return std::ranges::any_of(event.kind,
                                 [=](char c) { return (c | 0x20) == letter; });
    };
    const bool is_write = kind_has('w');
    const bool is_read = kind_has('r');
    if (!event.has_sectors &&
        line.find_first_of("[(") == absl::string_view::npos)
      return Expected("SECTOR + SECTORS, or a name in brackets, at the end",
                      line);
    if (!event.has_sectors || event.sectors == "0" || (!is_read && !is_write)) {
      out.tallies().Add(kOtherRequests);
      return absl::OkStatus();
    }
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t sector, ParseNumber(event.sector));
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t sectors,
                             ParseNumber(event.sectors));
    return out.AddUnits(
        sector, kSector, sectors, kSector, is_write,
        out.Process(absl::StrCat(event.major, ":", event.minor)));
  }

  // A device may have been traced at fewer stages than the others.
  uint64_t CountUnseen() const {
    uint64_t unseen = 0;
    for (const auto& [device, counts] : by_device_) {
      const uint64_t seen = counts[kActions.find(action_)] + counts.back();
      unseen += std::max(std::ranges::max(counts), seen) - seen;
    }
    return unseen;
  }

 private:
  using Counts = std::array<uint64_t, kActions.size()>;

  Counts& CountsOf(const Event& event) {
    device_.assign(event.major.data(), EndOf(event.minor));
    return by_device_[device_];
  }

  std::string action_;  // In lower case.
  std::string device_;
  absl::flat_hash_map<std::string, Counts> by_device_;
};

// The earliest stage that the file records: queued, inserted, issued or
// completed. A trace may have been filtered down to any of them.
char ActionToCount(const Sample& sample) {
  for (const char* action : {"q", "i", "d", "c"}) {
    if (std::ranges::any_of(sample.statements, [&](const std::string& line) {
          const Event event(line);
          return event.is_valid && event.has_sectors &&
                 IsLetter(event.action, action);
        }))
      return *action;
  }
  return 'q';
}

Fit FitOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  const bool has_event =
      std::ranges::any_of(sample.statements, [](const std::string& line) {
        return absl::StrContains(line, '+') && Event(line).is_valid;
      });
  return has_event ? FitOfShare(ShareOfLines<Blkparse>(sample)) : Fit::kNone;
}

absl::Status Read(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  const char action = ActionToCount(sample);
  out.options().note(
      absl::StrCat("each request counts once, at its action ",
                   absl::AsciiStrToUpper(std::string(1, action))));
  Blkparse parser(action);
  out.UsesAddresses();
  out.UsesSizes();
  PAGESIM_RETURN_IF_ERROR(ReadLines(input, parser, out));
  if (const uint64_t unseen = parser.CountUnseen(); unseen > 0)
    out.tallies().Add(kUnseenRequests, unseen);
  return absl::OkStatus();
}

}  // namespace blkparse
}  // namespace

extern const Format kBlkparseFormat = {
    .name = "blkparse",
    .about = "the output of blkparse",
    .is_of_storage = true,
    .takes = {.radix_10 = true},
    .extras = "offsets within pages, sizes, times and the other actions",
    .fit = blkparse::FitOfLines,
    .read = blkparse::Read,
};

}  // namespace pagesim
