#include "report/document.h"

#include <algorithm>
#include <array>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace pagesim {
namespace {

using Mark = Sheet::Mark;

// Unsigned cells are padded, so that digits line up with those of signed ones.
std::string Aligned(const Sheet::Cell& cell) {
  return cell.mark == Mark::kNone || cell.mark == Mark::kAlert ? cell.text + ' '
                                                               : Signed(cell);
}

size_t LabelWidth(const Sheet& sheet) {
  size_t width = 0;
  for (const Sheet::Row& row : sheet.rows)
    width = std::max(width, WidthOf(row.label));
  return width;
}

size_t CellWidth(const Sheet& sheet, size_t column) {
  size_t width = 0;
  for (const Sheet::Row& row : sheet.rows)
    width = std::max(width, WidthOf(Aligned(row.cells[column])));
  return width;
}

std::string Coloured(const Sheet::Cell& cell) {
  // By Mark. Blue and yellow stay apart for colour-blind readers.
  static constexpr std::array kCodes = {"", "1;33", "1;34", "36", "1;33", "0"};
  if (cell.mark == Mark::kNone) return Aligned(cell);
  return absl::StrCat("\x1b[", kCodes[static_cast<size_t>(cell.mark)], "m",
                      Aligned(cell), "\x1b[0m");
}

std::string TextOf(const Heading& heading, Screen screen) {
  const std::string text = Wrapped(heading.text, "", 0, screen.width);
  return screen.has_colour ? absl::StrCat("\x1b[1m", text, "\x1b[0m") : text;
}

std::string TextOf(const Paragraph& paragraph, Screen screen) {
  return Wrapped(paragraph.text, "", 0, screen.width);
}

std::string TextOf(const Listing& listing, Screen screen) {
  return TabulatedWithProse(listing.columns, screen.width);
}

std::string TextOf(const Sheet& sheet, Screen screen) {
  std::vector<std::string> texts;
  for (const Sheet& band : Bands(sheet, screen.width, 1)) {
    const size_t labels = LabelWidth(band);
    const size_t columns = band.rows[0].cells.size();
    size_t width = 0;
    for (size_t column = 0; column < columns; ++column)
      width = std::max(width, CellWidth(band, column) + 1);
    std::string& text = texts.emplace_back();
    for (const Sheet::Row& row : band.rows) {
      if (row.starts_group)
        text += std::string(labels + columns * width, '-') + '\n';
      std::string line =
          row.label + std::string(labels - WidthOf(row.label), ' ');
      for (const Sheet::Cell& cell : row.cells)
        line += std::string(width - WidthOf(Aligned(cell)), ' ') +
                (screen.has_colour ? Coloured(cell) : Aligned(cell));
      absl::StrAppend(&text, absl::StripTrailingAsciiWhitespace(line), "\n");
    }
  }
  return absl::StrJoin(texts, "\n");
}

}  // namespace

std::string Signed(const Sheet::Cell& cell) {
  switch (cell.mark) {
    case Mark::kLoaded:
      return absl::StrCat("[", cell.text, "]");
    case Mark::kHit:
      return absl::StrCat("(", cell.text, ")");
    case Mark::kInWindow:
      return absl::StrCat(cell.text, "*");
    default:
      return cell.text;
  }
}

std::vector<Sheet> Bands(const Sheet& sheet, size_t width, size_t gap) {
  const size_t columns = sheet.rows[0].cells.size();
  const size_t labels = LabelWidth(sheet);
  std::vector<Sheet> bands;
  for (size_t begin = 0, end = 0; begin < columns; begin = end) {
    for (size_t widest = 0; end < columns; ++end) {
      widest = std::max(widest, CellWidth(sheet, end) + gap);
      if (end > begin && labels + (end + 1 - begin) * widest > width) break;
    }
    Sheet& band = bands.emplace_back();
    for (const Sheet::Row& row : sheet.rows) {
      const auto cells = std::span(row.cells).subspan(begin, end - begin);
      // The rows that continue a list have no label, and may be empty here.
      if (row.label.empty() &&
          std::ranges::all_of(cells, &std::string::empty, &Sheet::Cell::text))
        continue;
      band.rows.push_back(
          {row.label, {cells.begin(), cells.end()}, row.starts_group});
    }
  }
  return bands;
}

std::string AsText(const Document& document, Screen screen) {
  return absl::StrJoin(document, "\n", [&](std::string* out, const auto& part) {
    *out += std::visit([&](const auto& kind) { return TextOf(kind, screen); },
                       part);
  });
}

}  // namespace pagesim
