#ifndef PAGESIM_TRACE_TABLES_CSV_FIT_H_
#define PAGESIM_TRACE_TABLES_CSV_FIT_H_

#include "trace/detection/sample.h"
#include "trace/read_options.h"
#include "trace/tables/table.h"

namespace pagesim {

// The table that the format csv reads. Blanks separate its cells if a flag
// names a column, or if its header does.
Table TableOfCsv(const Sample& sample, const ReadOptions& options);

Fit CsvFit(const Sample& sample, const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_CSV_FIT_H_
