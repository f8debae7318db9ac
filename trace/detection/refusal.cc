#include "trace/detection/refusal.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/detection/detect.h"
#include "trace/detection/trial.h"
#include "trace/tables/json_row.h"
#include "trace/tables/table.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {

struct Offer {
  std::string about;
  std::string flags;
  ReadOptions options;  // With all that the user gave.
};

void OfferFormats(const Format* failed, const Sample& sample,
                  const ReadOptions& given, std::vector<Offer>& offers) {
  for (const Format* format : AllFormats()) {
    if (format == failed || format->flags_for_addresses != nullptr ||
        FitOf(*format, sample, given) == Fit::kNone)
      continue;
    offers.push_back(
        {format->about, absl::StrCat("--format ", format->name), given});
    offers.back().options.format = format->name;
  }
}

void OfferHeader(const Table& table, size_t key, Offer offer,
                 std::vector<Offer>& offers) {
  Reading& reading = offer.options;
  const auto use = [&](size_t column, std::string& name, uint64_t* unit,
                       const char* unit_flag) {
    const NameHint hint = table.HintOf(column);
    if (!name.empty()) return;
    name = table.AsFlagValue(column);
    absl::StrAppend(&offer.flags, offer.flags.empty() ? "" : " ",
                    kColumnFlags[Index(*hint.role)], " ", name);
    if (hint.counts_sectors)
      absl::StrAppend(&offer.flags, unit_flag, *unit = 512);
  };
  Columns& columns = reading.columns;
  const bool has_addresses = table.HintOf(key).role == Role::kAddress;
  use(key, has_addresses ? columns.address : columns.page,
      &reading.address_unit, " --address-unit ");
  for (size_t column = 0; column < table.header().size(); ++column) {
    const std::optional<Role> role = table.HintOf(column).role;
    if (role == Role::kSize && has_addresses)
      use(column, columns.size, &reading.size_unit, " --size-unit ");
    if (role == Role::kOperation) use(column, columns.operation, nullptr, "");
    if (role == Role::kProcess) use(column, columns.process, nullptr, "");
  }
  offers.push_back(std::move(offer));
}

// Lists such as "7-0-1" and "5R -> 1W", and the hex of perf script -F addr.
void OfferLists(const Sample& sample, const ReadOptions& given,
                std::vector<Offer>& offers) {
  const auto is_number = [](absl::string_view page) {
    return IsDecimal(IsLetter(page.substr(page.size() - 1), "rw")
                         ? page.substr(0, page.size() - 1)
                         : page);
  };
  for (const char* separator :
       {"-", "->", "=>", ">", "|", "/", "\u2192", "\u2013"}) {
    std::vector<absl::string_view> pages;
    for (const std::string& line : sample.lines) {
      for (const absl::string_view page :
           absl::StrSplit(line, separator, absl::SkipWhitespace()))
        pages.push_back(absl::StripAsciiWhitespace(page));
    }
    if (pages.size() <= 3 * sample.lines.size() ||
        !std::ranges::all_of(pages, is_number))
      continue;
    offers.push_back(
        {absl::StrCat("a list of pages with ", separator, " between them"), "",
         given});
    offers.back().options.match = "(?P<page>[0-9]+)(?P<op>[RrWw])?";
    offers.back().flags = "--match " + ShellWord(offers.back().options.match);
  }
  const auto is_hex = [](const std::string& line) {
    return ParseHex(line).ok();
  };
  const auto needs_hex = [](const std::string& line) {
    return !ParseNumber(line).ok() && !ParseInRadix(line, 2).ok();
  };
  if (given.radix != 0 || !std::ranges::all_of(sample.statements, is_hex) ||
      std::ranges::none_of(sample.statements, needs_hex))
    return;
  offers.push_back({"hexadecimal addresses, as from perf script -F addr",
                    "--format addresses --radix 16", given});
  offers.back().options.format = "addresses";
  offers.back().options.radix = 16;
}

std::string FirstRows(const Table& table) {
  constexpr size_t kWidestCell = 20;
  std::vector<Table::Row> rows = {{}, table.header()};
  if (table.header().empty()) rows.pop_back();
  std::copy_n(table.data().begin(), std::min<size_t>(table.data().size(), 3),
              std::back_inserter(rows));
  const size_t width = std::ranges::max(rows, {}, &Table::Row::size).size();
  std::vector<std::string> lines(rows.size(), "\n");
  for (size_t column = 0; column < width; ++column) {
    rows[0].push_back(absl::StrCat("[", column + 1, "]"));
    size_t room = 0;
    for (Table::Row& row : rows) {
      std::string& cell =
          column < row.size() ? row[column] : row.emplace_back();
      if (cell.size() > kWidestCell)
        cell.replace(kWidestCell - 3, cell.size(), "...");
      room = std::max(room, (cell = Printable(cell)).size() + 2);
    }
    if (lines[0].size() + room > 77)
      return absl::StrJoin(lines, " ...") + " ...";
    for (size_t at = 0; at < rows.size(); ++at)
      absl::StrAppendFormat(&lines[at], "%*s", room, rows[at][column]);
  }
  return absl::StrJoin(lines, "");
}

constexpr const char* kBlanks =
    R"(Say which columns you mean, with a number or a name for each blank:
  --column _  or  --address-column _ (with --radix 16 for hex without 0x)
  and any of  --op-column _  --pid-column _  --size-column _
If it is one list of pages, give --format pages. For settings above the data,
use --skip-lines N, and for any other shape, --match REGEX.)";

}  // namespace

absl::Status WithWaysOut(const absl::Status& error, const Format* format,
                         Sample sample, const ReadOptions& options) {
  if (!options.match.empty() || StartsAsJson(sample)) return error;
  const std::string bad_line = LineOfError(error);
  if (std::ranges::count(sample.lines, bad_line) == 0) sample.AddLine(bad_line);
  std::vector<Offer> offers;
  // If the format suits the file but for a line, another reading would only
  // step round the damage.
  if (format == nullptr || bad_line.empty() ||
      FitOf(*format, sample, options) < Fit::kPossible)
    OfferFormats(format, sample, options, offers);
  std::string message(error.message());
  bool lacks_columns = false;
  if (sample.is_text) {
    const Table table(sample, options.columns, Table::kAnyDelimiter);
    if (sample.statements.empty() && !sample.lines.empty() && sample.is_whole)
      return Error(message, "; a line that starts with # is a comment");
    std::string text(sample.WholeText());
    if (!sample.is_whole) absl::StrAppend(&text, "\n", bad_line, "\n");
    ReadOptions amended = options;
    amended.largest_page = VirtualPage{UINT64_MAX};
    if (table.data().empty() ||
        (format != nullptr && TryReading(text, amended) > 0))
      return error;
    lacks_columns =
        bad_line.empty() && options.format.empty() && table.width() > 1;
    if (lacks_columns && options.columns.page.empty() &&
        options.columns.address.empty()) {
      for (size_t key = 0; key < table.header().size(); ++key) {
        if (table.HintOf(key).names_pages())
          OfferHeader(table, key,
                      {"what the header's names suggest", "", options}, offers);
      }
    }
    OfferLists(sample, options, offers);
    std::erase_if(offers, [&](const Offer& offer) {
      return TryReading(text, offer.options) <= 1;
    });
    // A column of one row would be a single reference.
    const bool is_one_row = format != nullptr && table.data().size() == 1;
    if (offers.empty() && (!bad_line.empty() || is_one_row)) return error;
    absl::StrAppend(&message, "\n", FirstRows(table), "\n");
  }
  constexpr size_t kMostOffers = 4;
  offers.resize(std::min(offers.size(), kMostOffers));
  for (const Offer& offer : offers)
    absl::StrAppend(&message, "\nFor ", offer.about, ",\n  try: ", offer.flags);
  if (lacks_columns || (sample.is_text && format == nullptr))
    absl::StrAppend(&message, "\n", kBlanks);
  return Error(absl::StripTrailingAsciiWhitespace(message));
}

}  // namespace pagesim
