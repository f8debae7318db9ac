// The matches are the rows of a table, and the named groups are its columns.

#include "trace/formats/match.h"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/tables/row_emitter.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace match {

constexpr std::array kGroups = {"page", "address", "size", "op", "pid"};

class Pattern {
 public:
  explicit Pattern(const std::string& text)
      : regex_(text, RE2::Quiet), names_(1) {
    for (const auto& [number, name] : regex_.CapturingGroupNames()) {
      names_.resize(static_cast<size_t>(number) + 1);
      names_.back() = name;
    }
    groups_.resize(names_.size());
    cells_.resize(names_.size());
  }

  // By the number of the group. Those of other groups are empty.
  const std::vector<std::string>& names() const { return names_; }
  bool Has(absl::string_view name) const {
    return std::ranges::count(names_, name) > 0;
  }

  absl::Status Check() const {
    if (!regex_.ok())
      return Error(
          "this is no regular expression of RE2: ", Printable(regex_.error()),
          "; a named group is written (?P<page>...)");
    for (const std::string& name : names_) {
      if (!name.empty() && std::ranges::count(kGroups, name) == 0)
        return UnknownName(
            "group", name,
            std::vector<std::string>(kGroups.begin(), kGroups.end()));
      if (!name.empty() && std::ranges::count(names_, name) > 1)
        return Error("two groups are named ", name);
    }
    if (Has("page") == Has("address"))
      return Error(
          "it needs one group that is named page or address, as in "
          "'(?P<page>[0-9]+)'");
    return absl::OkStatus();
  }

  // Calls `visit(cells)` for each match that is not empty, while that returns
  // true. It returns whether there was one.
  template <typename Visit>
  bool ForEachMatch(absl::string_view line, Visit visit) {
    const re2::StringPiece text(line.data(), line.size());
    bool has_matched = false;
    for (size_t from = 0;
         from < line.size() &&
         regex_.Match(text, from, line.size(), RE2::UNANCHORED, groups_.data(),
                      static_cast<int>(groups_.size()));) {
      from = static_cast<size_t>(groups_[0].data() - line.data()) +
             std::max<size_t>(groups_[0].size(), 1);
      if (groups_[0].empty()) continue;
      has_matched = true;
      for (size_t group = 1; group < groups_.size(); ++group)
        cells_[group] = {groups_[group].data(), groups_[group].size()};
      if (!visit(RowEmitter::Cells(cells_))) break;
    }
    return has_matched;
  }

 private:
  RE2 regex_;
  std::vector<std::string> names_;
  std::vector<re2::StringPiece> groups_;
  std::vector<absl::string_view> cells_;
};

absl::StatusOr<Layout> LayoutOf(Pattern& pattern, const Sample& sample,
                                ReadOptions options) {
  PAGESIM_RETURN_IF_ERROR(At("--match", pattern.Check()));
  if (options.columns.AnyButProcess() || !options.columns.process.empty())
    return Error(
        "with --match, name a group in place of a column, as in "
        "(?P<pid>[0-9]+)");
  Columns& columns = options.columns;
  for (const auto& [column, name] : {std::pair{&columns.page, "page"},
                                     {&columns.address, "address"},
                                     {&columns.size, "size"},
                                     {&columns.operation, "op"},
                                     {&columns.process, "pid"}})
    *column = pattern.Has(name) ? name : "";
  std::vector<Table::Row> rows;
  for (const absl::string_view line :
       absl::StrSplit(sample.WholeText(), absl::ByAnyChar("\r\n"))) {
    pattern.ForEachMatch(line, [&](RowEmitter::Cells cells) {
      rows.emplace_back(cells.begin(), cells.end());
      return true;
    });
  }
  // With no row in the sample, keys are taken to be numbers.
  if (rows.empty()) rows.emplace_back(pattern.names().size(), "0");
  const auto note = std::exchange(options.note, [](const std::string&) {});
  PAGESIM_ASSIGN_OR_RETURN(
      Layout layout,
      Layout::Of(Table(pattern.names(), std::move(rows)), options));
  if (layout.keys_are_text && !options.text_keys)
    note("each page is taken as a name");
  if (layout.radix != 10 && options.radix == 0)
    note("the addresses are taken as hexadecimal");
  layout.names = pattern.names();
  layout.has_optional_cells = true;
  return layout;
}

absl::Status Read(Input& input, Emitter& out) {
  if (out.options().match.empty())
    return Error("the format match needs --match REGEX");
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  Pattern pattern(out.options().match);
  PAGESIM_ASSIGN_OR_RETURN(const Layout layout,
                           LayoutOf(pattern, sample, out.options()));
  RowEmitter emitter(layout, out);
  absl::Status status;
  const auto emit_matches = [&](absl::string_view line) {
    return pattern.ForEachMatch(line, [&](RowEmitter::Cells cells) {
      status = emitter.Emit(cells, /*lie_in_input=*/false);
      return status.ok() && !out.done();
    });
  };
  absl::string_view raw;
  uint64_t unmatched = 0;
  std::string first_unmatched;
  PAGESIM_RETURN_IF_ERROR(ForEachLine(
      input, out,
      [&](absl::string_view line) {
        return emit_matches(raw = line) && status.ok();
      },
      [&](const Line& line) {
        // Spaces at a line's end, and unusual ones, cannot be seen.
        if (!status.ok() || absl::StripAsciiWhitespace(line.text).empty() ||
            (!absl::EndsWith(raw, line.text) && emit_matches(line.text)))
          return status;
        if (unmatched++ == 0)
          first_unmatched =
              absl::StrCat("line ", line.number, ": ", Quoted(line.text));
        return absl::OkStatus();
      }));
  if (unmatched == 0) return absl::OkStatus();
  if (out.empty())
    return Error("--match finds nothing in any line; the first is ",
                 first_unmatched);
  out.options().note(absl::StrCat("skipped ", Counted(unmatched, "line"),
                                  " with no match; the first is ",
                                  first_unmatched));
  return absl::OkStatus();
}

}  // namespace match
}  // namespace

absl::Status CheckPattern(const std::string& pattern) {
  return match::Pattern(pattern).Check();
}

extern const Format kMatchFormat = {
    .name = "match",
    .takes = kAllFlags,
    .extras = "the text that was not matched",
    .flags_for_addresses = "a group that is named address",
    .read = match::Read,
};

}  // namespace pagesim
