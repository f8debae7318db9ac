// What `bounds`, `adversary` and `worst-case` print.

#ifndef PAGESIM_REPORT_THEOREM_REPORT_H_
#define PAGESIM_REPORT_THEOREM_REPORT_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/measured_bounds.h"
#include "report/record.h"
#include "report/result_output.h"
#include "theory/adversary/adversary.h"
#include "theory/adversary/task_adversary.h"
#include "theory/bounds/bounds.h"
#include "theory/worst_case/worst_case.h"

namespace pagesim {

// `setting` says what the letters in the formulas are.
std::string FormatBounds(std::span<const MeasuredBound> bounds,
                         const std::string& setting, OutputForm form);

std::string FormatGame(const Game& game, const GameResult& result,
                       OutputForm form);

std::string FormatTaskGame(const TaskGame& game, const TaskGameResult& result,
                           OutputForm form);

std::string FormatDiffuseRatio(const WorstCaseSearch& search,
                               const DiffuseRatio& found, OutputForm form);

std::string FormatWorstCase(const WorstCaseSearch& search,
                            const WorstCase& worst, OutputForm form);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_THEOREM_REPORT_H_
