// The one reader of tables.

#ifndef PAGESIM_TRACE_TABLES_ROW_READER_H_
#define PAGESIM_TRACE_TABLES_ROW_READER_H_

#include "absl/status/status.h"
#include "host/input.h"
#include "trace/emitter.h"
#include "trace/tables/layout.h"

namespace pagesim {

absl::Status ReadRows(Input& input, const Layout& layout, Emitter& out);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_ROW_READER_H_
