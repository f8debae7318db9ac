#ifndef PAGESIM_REPORT_SIZE_REPORT_H_
#define PAGESIM_REPORT_SIZE_REPORT_H_

#include <string>
#include <vector>

#include "analysis/sizing.h"
#include "report/result_output.h"

namespace pagesim {

// The findings, in a sentence each.
std::vector<std::string> AdviceInWords(const Sizing& sizing);
// How far to trust them. The figures are from the tables in docs/sizing.md.
inline constexpr absl::string_view kErrorOfAdvice =
    "These are predictions. Against a real Linux 6.12, the median error in how "
    "often evicted pages came back was 4% to 8% on the six programs that the "
    "model was built with, and 34% on four others. None of those four was "
    "killed or thrashed at our advice.";

// What `pagesim size` prints. Each wait for the disk takes `wait_nanoseconds`.
// `owners` are the lines of that view for Sizing::Squeezed, if there are any.
std::string SizeReport(const std::string& name, const Sizing& sizing,
                       std::vector<Record> owners, double wait_nanoseconds,
                       OutputForm form);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_SIZE_REPORT_H_
