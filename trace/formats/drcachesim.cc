// The view tool of DynamoRIO's drcachesim. All threads share one address space,
// unless they are of different workloads, as in "W1.T100".

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "trace/format.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace drcachesim {

constexpr Remark kHints = {"skipped ", "record", " of a prefetch or a flush"};

bool IsBanner(absl::string_view line) {
  return absl::EndsWithIgnoreCase(line, "total instructions") ||
         std::ranges::any_of(
             std::array{"Output format", "<", "---", "View tool"},
             [&](const char* start) {
               return absl::StartsWithIgnoreCase(line, start);
             });
}

struct View {
  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  static bool LacksLastField(absl::string_view line) {
    return !IsBanner(line) &&
           line.find_first_of("@>") == absl::string_view::npos;
  }

  static absl::Status Parse(absl::string_view line, Emitter& out) {
    if (IsBanner(line)) return absl::OkStatus();
    const size_t colon = line.find(':');
    if (colon == absl::string_view::npos || !StartsLikeNumber(line))
      return Expected("RECORD INSTRUCTION: THREAD and the record's details",
                      line);
    // A bracket separates tokens, so "byte(s)" is two.
    const auto [thread, kind, size_text, unit, plural, at_sign, hex] =
        FirstTokens<7>(line.substr(colon + 1));
    const bool is_fetch = absl::EqualsIgnoreCase(kind, "ifetch");
    const bool is_write = absl::EqualsIgnoreCase(kind, "write");
    if (!is_fetch && !is_write && !absl::EqualsIgnoreCase(kind, "read")) {
      // What remains is a marker, or more of a long instruction's bytes.
      if (at_sign == "@") out.tallies().Add(kHints);
      return absl::OkStatus();
    }
    if (at_sign != "@")
      return Expected("N byte(s) @ ADDRESS after the kind of access", line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t size, ParseNumber(size_text));
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    if (is_fetch && out.options().data_only) return absl::OkStatus();
    const size_t dot = thread.find('.');
    return out.AddBytes(
        address, size, is_write,
        dot == absl::string_view::npos
            ? ProcessId{}
            : out.Process(absl::AsciiStrToUpper(thread.substr(0, dot))));
  }
};

Fit FitOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  const bool has_record =
      std::ranges::any_of(sample.statements, [](const std::string& line) {
        return absl::StrContains(absl::AsciiStrToLower(line), "byte(s)");
      });
  return has_record ? FitOfShare(ShareOfLines<View>(sample)) : Fit::kNone;
}

absl::Status Read(Input& input, Emitter& out) {
  out.UsesSizes();
  return ReadAddressLines<View>(input, out);
}

}  // namespace drcachesim
}  // namespace

extern const Format kDrcachesimFormat = {
    .name = "drcachesim",
    .about = "the view tool of DynamoRIO's drcachesim",
    .has_fetches = true,
    .takes = {.radix_16 = true},
    .extras = "offsets within pages, sizes, threads and markers",
    .fit = drcachesim::FitOfLines,
    .read = drcachesim::Read,
};

}  // namespace pagesim
