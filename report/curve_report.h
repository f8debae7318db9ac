#ifndef PAGESIM_REPORT_CURVE_REPORT_H_
#define PAGESIM_REPORT_CURVE_REPORT_H_

#include <span>

#include "absl/status/status.h"
#include "analysis/curve.h"
#include "report/result_output.h"

namespace pagesim {

// Gives the text to `print`, in pieces. With `at_every_size`, JSON and CSV hold
// a row for each size that a stack curve knows, not only for those of the
// sweep.
absl::Status ReportCurves(std::span<const Curve> curves, OutputForm form,
                          bool at_every_size, TextSink print);

// A sentence for each series that shows Belady's anomaly.
std::vector<std::string> DescribeAnomalies(const Curve& curve);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_CURVE_REPORT_H_
