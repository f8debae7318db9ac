#ifndef PAGESIM_REPORT_RESULTS_H_
#define PAGESIM_REPORT_RESULTS_H_

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "analysis/models/instance.h"
#include "analysis/models/model_sweep.h"
#include "analysis/sweep.h"
#include "report/record.h"
#include "theory/bounds/bounds.h"

namespace pagesim {

enum class OutputForm : uint8_t { kTable, kJson, kCsv };

// In the order of the enumerators.
inline constexpr std::array kOutputFormNames = {"table", "json", "csv"};

// The settings that a result shows and its run did not follow, with blanks
// between them.
std::string IgnoredIn(const RunConfig& config);

// What `pagesim run` prints.
std::vector<Record> RecordsOf(const Sweep& sweep);

Record RecordOfModel(const Sweep& sweep, const Instance& instance,
                     const ModelResult& result);

Record FieldsOf(const Estimate& loads);

// For each result that has one of `opt` on the same trace and at the same size.
void AddRatiosToOpt(std::span<Record> results);

std::string FormatResults(std::span<const Record> results, OutputForm form);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_RESULTS_H_
