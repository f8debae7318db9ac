#include "trace/detection/refusal.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/detection/detect.h"
#include "trace/detection/offer.h"
#include "trace/detection/trial.h"
#include "trace/tables/csv_fit.h"
#include "trace/tables/guesses.h"
#include "trace/tables/table.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {

constexpr size_t kMostOffers = 4;

// Long, and neither a number nor one that a spreadsheet has rounded.
bool ResemblesHash(absl::string_view token) {
  return token.size() >= 6 &&
         absl::ascii_isalnum(static_cast<uint8_t>(token[0])) &&
         !ParseNumber(token).ok() && (IsDecimal(token) || !IsNumeric(token));
}

bool HoldsHashes(const Sample& sample) {
  return std::ranges::any_of(sample.statements, [](absl::string_view line) {
    if (LooksLikeTitle(line) && !FirstTokens<2>(line)[1].empty()) return false;
    for (auto token = NextToken(line); !token.empty();
         token = NextToken(line)) {
      if (ResemblesHash(token) &&
          token.find_first_of("0123456789") != absl::string_view::npos)
        return true;
    }
    return false;
  });
}

// Addresses crowd into a few regions, where hashes start with any digits.
bool StartsAnywhere(const Sample& sample) {
  std::vector<absl::string_view> starts;
  starts.reserve(sample.statements.size());
  for (const std::string& line : sample.statements)
    starts.push_back(FirstTokens<1>(line)[0].substr(0, 2));
  std::ranges::sort(starts);
  return std::unique(starts.begin(), starts.end()) - starts.begin() > 16;
}

// The same reading with one flag changed, and the readings as a list.
void AddAmendments(const Format* failed, const Sample& sample,
                   const Reading& given, std::vector<Offer>& offers) {
  const auto add = [&](const char* about, double odds, const char* format,
                       int radix, bool text_keys = false) {
    Offer& offer = offers.emplace_back(Offer{given, about, odds});
    if (*format != '\0') offer.reading.format = format;
    if (radix != 0) offer.reading.radix = radix;
    offer.reading.text_keys |= text_keys;
  };
  const bool has_hashes = HoldsHashes(sample);
  const double odds_of_hashes = StartsAnywhere(sample) ? 4 : 0.5;
  if (failed != nullptr && failed->takes.columns) {
    add("hexadecimal numbers", 3, "", 16);
    if (has_hashes) add("keys that are text", odds_of_hashes * 3, "", 0, true);
  } else if (given.NeedsTable()) {
    add("a table with those columns", 3, "csv", 0);
  } else if (failed != nullptr && failed->takes.radix_10 &&
             failed->takes.radix_16) {
    const bool are_addresses = absl::string_view(failed->name) == "addresses";
    const double scale =
        Table(sample, {}, Table::kAnyDelimiter).width() > 1 ? 0.1 : 1;
    add("hexadecimal addresses", 0.9 * scale, "addresses", 16);
    if (!are_addresses)
      add("hexadecimal page numbers", 0.4 * scale, "pages", 16);
    if (has_hashes && FirstTokens<2>(sample.statements.back())[1].empty())
      add("a key on each line, as text", odds_of_hashes, "", 0, true);
    if (has_hashes)
      add("a list of keys that are text", odds_of_hashes * scale * scale * 0.4,
          "pages", 0, true);
  }
}

// If the format suits the file but for a line, another reading would only step
// round the damage. The words for operations may still be the trouble.
bool IsWorthTrying(const Offer& guess, const Format& failed) {
  const bool reads_columns = failed.takes.columns || !failed.takes.radix_16;
  return !guess.reading.write_words.empty() ||
         (!reads_columns && !guess.reading.columns.address.empty());
}

std::vector<Offer> Candidates(const Format* failed, bool has_bad_line,
                              const Sample& sample,
                              const ReadOptions& options) {
  const bool is_damaged = failed != nullptr && has_bad_line &&
                          FitOf(*failed, sample, options) >= Fit::kPossible;
  std::vector<Offer> offers;
  for (const Format* format : AllFormats()) {
    if (is_damaged || format == failed ||
        FitOf(*format, sample, options) == Fit::kNone ||
        (format->takes.columns && options.format.empty()))
      continue;
    offers.push_back({options, format->about, format->odds});
    offers.back().reading.format = format->name;
  }
  if (sample.is_text && !sample.statements.empty()) {
    AddAmendments(failed, sample, options, offers);
    // Likewise, one column of a damaged list is no way out.
    const bool is_table = failed == nullptr || failed->takes.columns ||
                          CsvFit(sample, options) != Fit::kNone;
    for (Offer& guess : GuessColumns(sample, options)) {
      if (is_table && (!is_damaged || IsWorthTrying(guess, *failed)))
        offers.push_back(std::move(guess));
    }
  }
  std::ranges::stable_sort(offers, std::greater(), &Offer::odds);
  return offers;
}

// The candidates that read `text`, without any that agrees with a likelier one.
// A list keeps the last place, since nothing else helps if it was wrongly taken
// for a table.
std::vector<Offer> ThoseThatWork(const std::vector<Offer>& candidates,
                                 absl::string_view text, ReadOptions options) {
  std::vector<Offer> offers;
  std::vector<uint64_t> digests;
  for (const Offer& offer : candidates) {
    const bool is_list = offer.reading.format == "pages" &&
                         offer.reading.radix == 0 && !offer.reading.text_keys;
    if (offers.size() == kMostOffers && !is_list) continue;
    static_cast<Reading&>(options) = offer.reading;
    const std::optional<uint64_t> digest = TryReading(text, options);
    if (!digest || std::ranges::count(digests, *digest) > 0) continue;
    digests.push_back(*digest);
    if (offers.size() == kMostOffers) offers.pop_back();
    offers.push_back(offer);
  }
  return offers;
}

std::string FirstRows(const Table& table) {
  constexpr size_t kRowsShown = 3;
  constexpr size_t kWidestCell = 20;
  constexpr size_t kWidestLine = 76;
  std::vector<Table::Row> rows(1);
  if (!table.header().empty()) rows.push_back(table.header());
  for (const Table::Row& row :
       table.data().first(std::min(table.data().size(), kRowsShown)))
    rows.push_back(row);
  size_t width = 0;
  for (const Table::Row& row : rows) width = std::max(width, row.size());
  while (rows[0].size() < width)
    rows[0].push_back(absl::StrCat("[", rows[0].size() + 1, "]"));

  std::vector<std::string> lines(rows.size());
  for (size_t column = 0; column < width; ++column) {
    std::vector<std::string> cells;
    for (const Table::Row& row : rows) {
      const std::string cell = column < row.size() ? row[column] : "";
      cells.push_back(Printable(cell.size() <= kWidestCell
                                    ? cell
                                    : cell.substr(0, kWidestCell - 3) + "..."));
    }
    const size_t room =
        std::ranges::max(cells, {}, &std::string::size).size() + 2;
    const bool fits = lines[0].size() + room <= kWidestLine;
    for (size_t at = 0; at < lines.size(); ++at)
      lines[at] +=
          fits ? std::string(room - cells[at].size(), ' ') + cells[at] : " ...";
    if (!fits) break;
  }
  std::string text;
  for (const std::string& line : lines)
    absl::StrAppend(&text, "\n", absl::StripTrailingAsciiWhitespace(line));
  return text;
}

}  // namespace

absl::Status WithWaysOut(const absl::Status& error, const Format* format,
                         Sample sample, const ReadOptions& options,
                         absl::string_view longer_start) {
  const std::string bad_line = LineOfError(error);
  if (std::ranges::count(sample.lines, bad_line) == 0) sample.AddLine(bad_line);
  std::vector<Offer> offers =
      Candidates(format, !bad_line.empty(), sample, options);
  std::string rows;
  if (sample.is_text) {
    const Table table(sample, options.columns, Table::kAnyDelimiter);
    if (sample.statements.empty() && !sample.lines.empty() && sample.is_whole)
      return Error(error.message(), "; a line that starts with # is a comment");
    if (table.data().empty()) return error;
    std::string text(sample.WholeText());
    if (!sample.is_whole) absl::StrAppend(&text, "\n", bad_line, "\n");
    ReadOptions unbounded = options;
    unbounded.largest_page = VirtualPage{UINT64_MAX};
    if (format != nullptr && TryReading(text, unbounded)) return error;
    // If no offer reads the longer start, a line of it is damaged.
    std::vector<Offer> working = ThoseThatWork(
        offers, longer_start.substr(0, longer_start.rfind('\n') + 1), options);
    offers = working.empty() ? ThoseThatWork(offers, text, options) : working;
    if (offers.empty() && !bad_line.empty()) return error;
    rows = FirstRows(table) + "\n";
  }
  std::string message =
      absl::StrCat(error.message(), rows.empty() ? "" : "\n", rows);
  for (const Offer& offer : offers)
    absl::StrAppend(&message, "\nFor ", offer.about,
                    ",\n  try: ", offer.reading.FlagsBeyond(options));
  if (offers.empty() && sample.is_text && format == nullptr)
    message +=
        "\nName a column with --column or --address-column, or a format with "
        "--format.";
  return Error(absl::StripTrailingAsciiWhitespace(message));
}

}  // namespace pagesim
