// The one reader of tables.

#ifndef PAGESIM_TRACE_TABLES_ROW_READER_H_
#define PAGESIM_TRACE_TABLES_ROW_READER_H_

#include "absl/status/status.h"
#include "host/input.h"
#include "trace/emitter.h"
#include "trace/tables/layout.h"
#include "trace/tables/unused_columns.h"

namespace pagesim {

// It shows each row to `unused`, unless that is null.
absl::Status ReadRows(Input& input, const Layout& layout, Emitter& out,
                      UnusedColumns* unused = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_ROW_READER_H_
