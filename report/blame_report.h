#ifndef PAGESIM_REPORT_BLAME_REPORT_H_
#define PAGESIM_REPORT_BLAME_REPORT_H_

#include <string>
#include <vector>

#include "analysis/blame/blame.h"
#include "analysis/sweep.h"
#include "report/record.h"

namespace pagesim {

// The function, or else the library and the offset.
std::string FunctionAt(const CodePlace& place);

// A record for each line of a view, the worst first. `labels` are the trace's.
std::vector<Record> LinesOf(const Blame& blame, BlameView view,
                            const TraceLabels& labels);

// The lines of all views, each after the settings of the run.
std::vector<Record> BlameRecords(const Sweep& sweep, const Blame& blame,
                                 const TraceLabels& labels);
std::string BlameTables(const Sweep& sweep, const Blame& blame,
                        const TraceLabels& labels);
// The refaults of each stack that faulted, as flame-graph tools read them.
std::string FoldedStacks(const Blame& blame, const CallStacks& stacks);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_BLAME_REPORT_H_
