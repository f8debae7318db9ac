// Something to read, apart from how it is set: for a terminal, in Markdown or
// in LaTeX.

#ifndef PAGESIM_REPORT_DOCUMENT_H_
#define PAGESIM_REPORT_DOCUMENT_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "report/layout.h"

namespace pagesim {

struct Heading {
  std::string text;
  bool starts_page = false;
};

struct Paragraph {
  std::string text;
};

// A table that grows to the right, and is cut into bands that fit the page.
struct Sheet {
  enum class Mark : uint8_t { kNone, kLoaded, kHit, kInWindow, kAlert, kBlank };
  struct Cell {
    std::string text;
    Mark mark = Mark::kNone;
    // A blank is for a student to fill in, and its text is only a line of the
    // right length. These are the spellings of its answer that a machine may
    // accept. With none, only a person marks it.
    std::vector<std::string> answers = {};
  };
  struct Row {
    std::string label;
    std::vector<Cell> cells;  // As many in each row.
    bool starts_group = false;
  };

  std::vector<Row> rows;
};

// A table that grows downward. On a terminal its last column wraps.
struct Listing {
  std::vector<Column> columns;
};

using Document = std::vector<std::variant<Heading, Paragraph, Sheet, Listing>>;

inline void Append(Document& document, const Document& more) {
  document.insert(document.end(), more.begin(), more.end());
}

// A cell with the sign of its mark: [loaded], (hit) or in the window*. Colour
// only repeats that.
std::string Signed(const Sheet::Cell& cell);

// `sheet` as bands of at most `width` characters, if each cell takes `gap` more
// than the widest of its band.
std::vector<Sheet> Bands(const Sheet& sheet, size_t width, size_t gap);

struct Screen {
  size_t width = kScreenWidth;
  bool has_colour = false;
};

std::string AsText(const Document& document, Screen screen = {});
std::string AsMarkdown(const Document& document);
// Complete, and ready for pdflatex.
std::string AsLatex(const Document& document);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_DOCUMENT_H_
