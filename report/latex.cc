#include <bit>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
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

std::string LatexOf(const Sheet::Cell& cell) {
  if (cell.mark == Sheet::Mark::kBlank)
    return absl::StrCat("\\blank{", 2 * cell.text.size(), "mm}");
  const std::string content = LatexOf(Signed(cell));
  return cell.mark == Sheet::Mark::kLoaded
             ? absl::StrCat("\\textbf{", content, "}")
             : content;
}

std::string LatexOf(const Sheet& sheet) {
  std::string text;
  for (const Sheet& band : Bands(sheet, 96, 2)) {
    absl::StrAppend(&text, "\\begin{longtable}[l]{|l|*{",
                    band.rows[0].cells.size(), "}{c|}}\n\\hline\n");
    for (const Sheet::Row& row : band.rows) {
      std::vector<std::string> cells = {LatexOf(row.label)};
      for (const Sheet::Cell& cell : row.cells) cells.push_back(LatexOf(cell));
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

// pdflatex stops at a character that its fonts lack, so each one that is not
// ASCII gets a stand-in, which is used only if that is so.
std::string StandInsFor(absl::string_view text) {
  std::set<absl::string_view> characters;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto length = static_cast<size_t>(
        std::countl_one(static_cast<unsigned char>(text[at])));
    if (length > 1) characters.insert(text.substr(at, length));
  }
  std::string lines;
  for (const absl::string_view character : characters) {
    uint32_t code =
        static_cast<unsigned char>(character[0]) & (0x7FU >> character.size());
    for (const char byte : character.substr(1))
      code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    absl::StrAppendFormat(&lines, "\\standin{%s}{%04X}\n", character, code);
  }
  return lines;
}

// The default font encoding has no ogonek, eth or stroked d.
constexpr absl::string_view kPreamble = R"(\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{longtable,iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage[utf8]{inputenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\standin}[2]{\ifcsname u8:\detokenize{#1}\endcsname\else
    \DeclareUnicodeCharacter{#2}{{\tiny[U+#2]}}\fi}
\else
  \usepackage{fontspec}
  \newcommand{\standin}[2]{}
\fi
\newcommand{\blank}[1]{\rule[-2.5mm]{0pt}{8mm}\hspace*{#1}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{4pt}
)";

}  // namespace

std::string AsLatex(const Document& document) {
  std::string body;
  for (const auto& part : document)
    absl::StrAppend(
        &body, "\n",
        std::visit([](const auto& kind) { return LatexOf(kind); }, part));
  return absl::StrCat(kPreamble, StandInsFor(body), "\\begin{document}\n", body,
                      "\n\\end{document}\n");
}

}  // namespace pagesim
