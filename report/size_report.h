#ifndef PAGESIM_REPORT_SIZE_REPORT_H_
#define PAGESIM_REPORT_SIZE_REPORT_H_

#include <string>

#include "analysis/sizing.h"
#include "report/result_output.h"

namespace pagesim {

// What `pagesim size` prints. Each wait for the disk takes `wait_nanoseconds`.
std::string SizeReport(const std::string& name, const Sizing& sizing,
                       double wait_nanoseconds, OutputForm form);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_SIZE_REPORT_H_
