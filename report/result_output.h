#ifndef PAGESIM_REPORT_RESULT_OUTPUT_H_
#define PAGESIM_REPORT_RESULT_OUTPUT_H_

#include <array>
#include <cstdint>

#include "absl/status/status.h"
#include "report/record.h"
#include "report/row_writer.h"

namespace pagesim {

enum class OutputForm : uint8_t { kTable, kJson, kCsv };

// In the order of the enumerators.
inline constexpr std::array kOutputFormNames = {"table", "json", "csv"};

// Prints the results of a grid, with their ratios to opt. However many there
// are, it holds few at a time.
absl::Status PrintResults(const RecordList& results, OutputForm form,
                          TextSink print);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_RESULT_OUTPUT_H_
