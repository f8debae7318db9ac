#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "report/document.h"

namespace pagesim {
namespace {

std::string MarkdownOf(absl::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (absl::string_view("\\`*_[]<>|&~$#").find(c) != absl::string_view::npos)
      escaped += '\\';
    escaped += c == '\n' ? ' ' : c;
  }
  return escaped;
}

std::string MarkdownRow(const std::vector<std::string>& cells) {
  return absl::StrCat("| ", absl::StrJoin(cells, " | "), " |\n");
}

std::string MarkdownOf(const Heading& heading) {
  return absl::StrCat("## ", MarkdownOf(heading.text), "\n");
}

std::string MarkdownOf(const Paragraph& paragraph) {
  return MarkdownOf(paragraph.text) + '\n';
}

std::string MarkdownOf(const Sheet& sheet) {
  std::vector<std::string> tables;
  for (const Sheet& band : Bands(sheet, 100, 0)) {
    std::string& table = tables.emplace_back();
    for (const Sheet::Row& row : band.rows) {
      std::vector<std::string> cells = {MarkdownOf(row.label)};
      for (const Sheet::Cell& cell : row.cells) {
        const char* bold = cell.mark == Sheet::Mark::kLoaded ? "**" : "";
        cells.push_back(absl::StrCat(bold, MarkdownOf(Signed(cell)), bold));
      }
      table += MarkdownRow(cells);
      if (&row != band.rows.data()) continue;
      cells.assign(cells.size(), ":-:");
      cells[0] = ":--";
      table += MarkdownRow(cells);
    }
  }
  return absl::StrJoin(tables, "\n");
}

std::string MarkdownOf(const Listing& listing) {
  std::vector<std::vector<std::string>> rows(2 +
                                             listing.columns[0].cells.size());
  for (const Column& column : listing.columns) {
    rows[0].push_back(MarkdownOf(column.heading));
    rows[1].emplace_back(column.is_left_aligned ? ":--" : "--:");
    for (size_t row = 2; row < rows.size(); ++row)
      rows[row].push_back(MarkdownOf(column.cells[row - 2]));
  }
  std::string table;
  for (const auto& row : rows) table += MarkdownRow(row);
  return table;
}

}  // namespace

std::string AsMarkdown(const Document& document) {
  return absl::StrJoin(document, "\n", [](std::string* out, const auto& part) {
    *out += std::visit([](const auto& kind) { return MarkdownOf(kind); }, part);
  });
}

}  // namespace pagesim
