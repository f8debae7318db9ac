#include "report/profile_report.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "base/quantity.h"
#include "base/text.h"
#include "report/layout.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

struct Band {
  uint64_t least;
  uint64_t most;
  uint64_t references;
};

// Distances 0, 1, 2-3, 4-7 and so on, from the first band in use to the last.
std::vector<Band> ReuseBands(const Profile& profile) {
  std::vector<Band> bands;
  if (profile.reuses() == 0) return bands;
  const uint64_t longest = profile.ReusePercentile(100);
  for (uint64_t least = 0, next = 1; least <= longest;
       least = next, next *= 2) {
    const auto counts =
        std::span(profile.reuse_distances)
            .subspan(least, std::min(next, longest + 1) - least);
    const uint64_t references =
        std::accumulate(counts.begin(), counts.end(), uint64_t{0});
    if (references > 0 || !bands.empty())
      bands.push_back({least, next - 1, references});
  }
  return bands;
}

std::string ShareOf(uint64_t count, const Profile& profile) {
  return Percent(static_cast<double>(count),
                 static_cast<double>(profile.references), 1);
}

std::string ReuseTable(const Profile& profile) {
  if (profile.reuses() == 0) return "No page is referenced twice.\n";
  std::vector<Column> columns = {
      {"distance", {}}, {"references", {}}, {"share", {}}, {"so far", {}}};
  uint64_t so_far = 0;
  for (const Band& band : ReuseBands(profile)) {
    so_far += band.references;
    columns[0].cells.push_back(band.least == band.most
                                   ? absl::StrCat(band.least)
                                   : absl::StrCat(band.least, "-", band.most));
    columns[1].cells.push_back(absl::StrCat(band.references));
    columns[2].cells.push_back(ShareOf(band.references, profile));
    columns[3].cells.push_back(ShareOf(so_far, profile));
  }
  return Wrapped(absl::StrCat(
             "Reuse distance, in other pages since a page's last reference: "
             "median ",
             profile.ReusePercentile(50), ", maximum ",
             profile.ReusePercentile(100),
             ". LRU hits where it is below the number of frames.")) +
         '\n' + Tabulated(columns);
}

std::string WindowTable(const Profile& profile) {
  std::vector<Column> columns = {
      {"lookahead", {}}, {"median", {}}, {"maximum", {}}};
  for (const WindowSpans& spans : profile.windows) {
    columns[0].cells.push_back(absl::StrCat(spans.lookahead));
    columns[1].cells.push_back(absl::StrCat(spans.median));
    columns[2].cells.push_back(absl::StrCat(spans.longest));
  }
  return "References that a strong lookahead spans, the present one "
         "included:\n\n" +
         Tabulated(columns);
}

std::string PhaseTable(const Profile& profile) {
  if (profile.phases.empty()) return "";
  std::vector<Column> columns = {
      {"frames", {}}, {"phases", {}}, {"mean length", {}}};
  for (const Phases& phases : profile.phases) {
    columns[0].cells.push_back(absl::StrCat(phases.frames));
    columns[1].cells.push_back(absl::StrCat(phases.count));
    columns[2].cells.push_back(absl::StrFormat("%.1f", phases.mean_length));
  }
  return "\nPhases, each the longest run of references whose pages fit in the "
         "frames:\n\n" +
         Tabulated(columns);
}

std::string FirstInWords(const Profile& profile) {
  std::string text =
      "\nThe first pages, as they were read, with w for a write:\n";
  for (const FirstReferences& line : profile.first) {
    if (line.line > 0)
      absl::StrAppend(&text, "  line ", line.line, ", ",
                      Quoted(absl::StripAsciiWhitespace(line.text)), "\n");
    text += Wrapped(Printable(line.pages), "", 4);
  }
  return text;
}

std::string AsText(const Profile& profile) {
  const auto line = [](absl::string_view label, const std::string& value) {
    return Wrapped(value, label, 12);
  };
  return absl::StrCat(
      line("trace", Printable(profile.trace)), line("format", profile.format),
      line("references",
           WithCommas(profile.references) +
               (profile.filter > 0 ? ", those that missed in a filter of " +
                                         Counted(profile.filter, "page")
                                   : "")),
      profile.events > 0
          ? line("events",
                 absl::StrCat(WithCommas(profile.events), ", and ",
                              Counted(profile.violations, "violation")))
          : "",
      line("writes", absl::StrCat(WithCommas(profile.writes), " (",
                                  ShareOf(profile.writes, profile), ")")),
      line("pages",
           WithCommas(profile.pages) +
               (profile.events > 0
                    ? ", and at most " + WithCommas(profile.most_live_pages) +
                          " at one time"
                    : "")),
      profile.processes > 1 ? line("processes", WithCommas(profile.processes))
                            : "",
      line(
          "footprint",
          absl::StrCat(FormatBytes(profile.footprint_bytes()), ", in pages of ",
                       FormatBytes(static_cast<double>(profile.page_size)))),
      FirstInWords(profile), "\n", ReuseTable(profile), "\n",
      WindowTable(profile), PhaseTable(profile));
}

// Scripts depend on these keys. Add to them, but rename and remove none.
Record RecordOfProfile(const Profile& profile) {
  std::vector<Record> bands;
  for (const Band& band : ReuseBands(profile)) {
    bands.push_back({{"least", band.least},
                     {"most", band.most},
                     {"references", band.references}});
  }
  std::vector<Record> windows;
  windows.reserve(profile.windows.size());
  for (const WindowSpans& spans : profile.windows) {
    windows.push_back({{"lookahead", spans.lookahead},
                       {"median", spans.median},
                       {"max", spans.longest}});
  }
  std::vector<Record> phases;
  phases.reserve(profile.phases.size());
  for (const auto& [frames, count, mean_length] : profile.phases)
    phases.push_back(
        {{"frames", frames}, {"count", count}, {"mean_length", mean_length}});
  Record record = {
      {"trace", profile.trace},
      {"format", profile.format},
      {"references", profile.references},
      {"writes", profile.writes},
      {"write_share", static_cast<double>(profile.writes) /
                          static_cast<double>(profile.references)},
      {"pages", profile.pages},
      {"processes", profile.processes},
      {"page_size", profile.page_size},
      {"footprint_bytes", profile.footprint_bytes()},
      {"reuse_distances", bands},
      {"windows", windows},
      {"phases", phases},
  };
  if (profile.filter > 0) record.emplace_back("filter", profile.filter);
  if (profile.events > 0) {
    record.emplace_back("events", profile.events);
    record.emplace_back("violations", profile.violations);
    record.emplace_back("most_live_pages", profile.most_live_pages);
  }
  if (profile.reuses() > 0) {
    record.emplace_back("reuse_median", profile.ReusePercentile(50));
    record.emplace_back("reuse_max", profile.ReusePercentile(100));
  }
  return record;
}

}  // namespace

std::string ProfilesAsText(std::span<const Profile> profiles) {
  return absl::StrJoin(profiles, "\n",
                       [](std::string* out, const Profile& profile) {
                         out->append(AsText(profile));
                       });
}

std::string ProfilesAsJson(std::span<const Profile> profiles) {
  std::vector<Record> records(profiles.size());
  std::ranges::transform(profiles, records.begin(), RecordOfProfile);
  return AsJson(records);
}

}  // namespace pagesim
