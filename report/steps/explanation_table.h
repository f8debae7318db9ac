// An explanation as the textbook draws it.

#ifndef PAGESIM_REPORT_STEPS_EXPLANATION_TABLE_H_
#define PAGESIM_REPORT_STEPS_EXPLANATION_TABLE_H_

#include <string>

#include "report/document.h"
#include "report/steps/explanation.h"

namespace pagesim {

// A value of a PolicyState::Column.
std::string NumberAsDrawn(uint64_t value, int binary_digits);

// "lru, 3 frames, strong lookahead 2".
std::string Title(const RunConfig& config);

// A column for each reference, and a row for each frame and each part of the
// state.
Sheet SheetOf(const Explanation& explanation);

// Its first rows, with the answers left out.
Sheet BlankSheetOf(const Explanation& explanation);

// The sheet, and then the evictions and translations.
Document DocumentOf(const Explanation& explanation);

// What the signs in the sheets mean.
Paragraph Legend(std::span<const Explanation> explanations);

// "Fault: page 4 goes into frame 2. Page 1 is evicted: loaded longest ago."
std::string Sentence(const Explanation& explanation,
                     const Explanation::Step& step);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_EXPLANATION_TABLE_H_
