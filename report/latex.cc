#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "report/document.h"

namespace pagesim {
namespace {

std::string LatexOf(absl::string_view text) {
  // Braces keep a [ or * from being read as part of the \\ before it.
  return absl::StrReplaceAll(text, {{"\\", "\\textbackslash{}"},
                                    {"{", "\\{"},
                                    {"}", "\\}"},
                                    {"$", "\\$"},
                                    {"&", "\\&"},
                                    {"#", "\\#"},
                                    {"%", "\\%"},
                                    {"_", "\\_"},
                                    {"^", "\\^{}"},
                                    {"~", "\\~{}"},
                                    {"<", "$<$"},
                                    {">", "$>$"},
                                    {"|", "$|$"},
                                    {"[", "{[}"},
                                    {"*", "{*}"},
                                    {"\n", " "}});
}

std::string LatexRow(const std::vector<std::string>& cells) {
  return absl::StrJoin(cells, " & ") + " \\\\\n";
}

std::string LatexOf(const Heading& heading) {
  return absl::StrCat(heading.starts_page ? "\\clearpage\n" : "",
                      "\\subsection*{", LatexOf(heading.text), "}\n");
}

std::string LatexOf(const Paragraph& paragraph) {
  return LatexOf(paragraph.text) + '\n';
}

std::string LatexOf(const Sheet& sheet) {
  std::string text;
  for (const Sheet& band : Bands(sheet, 96, 2)) {
    absl::StrAppend(&text, "\\begin{longtable}[l]{|l|*{",
                    band.rows[0].cells.size(), "}{c|}}\n\\hline\n");
    for (const Sheet::Row& row : band.rows) {
      std::vector<std::string> cells = {LatexOf(row.label)};
      for (const Sheet::Cell& cell : row.cells) {
        const std::string content = LatexOf(Signed(cell));
        cells.push_back(cell.mark == Sheet::Mark::kLoaded
                            ? absl::StrCat("\\textbf{", content, "}")
                            : content);
      }
      absl::StrAppend(&text, row.starts_group ? "\\hline\n" : "",
                      LatexRow(cells), "\\hline\n");
    }
    text += "\\end{longtable}\n";
  }
  return text;
}

std::string LatexOf(const Listing& listing) {
  std::string shape;
  std::vector<std::vector<std::string>> rows(1 +
                                             listing.columns[0].cells.size());
  for (const Column& column : listing.columns) {
    constexpr size_t kProse = 50;
    const bool is_prose = std::ranges::any_of(
        column.cells,
        [](const std::string& cell) { return cell.size() > kProse; });
    shape += is_prose                 ? "p{0.65\\linewidth}"
             : column.is_left_aligned ? "l"
                                      : "r";
    rows[0].push_back(LatexOf(column.heading));
    for (size_t row = 1; row < rows.size(); ++row)
      rows[row].push_back(LatexOf(column.cells[row - 1]));
  }
  std::string text = absl::StrCat("\\begin{longtable}[l]{", shape, "}\n");
  for (const auto& row : rows)
    absl::StrAppend(&text, LatexRow(row),
                    &row == rows.data() ? "\\hline\n" : "");
  return text + "\\end{longtable}\n";
}

}  // namespace

std::string AsLatex(const Document& document) {
  std::string text =
      "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}"
      "\n\\usepackage{longtable}\n"
      "\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{1ex}\n\\setlength{"
      "\\tabcolsep}{4pt}\n\\begin{document}\n";
  for (const auto& part : document)
    absl::StrAppend(
        &text, "\n",
        std::visit([](const auto& kind) { return LatexOf(kind); }, part));
  return text + "\n\\end{document}\n";
}

}  // namespace pagesim
