#ifndef PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
#define PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_

#include "trace/read_options.h"
#include "trace/tables/layout.h"
#include "trace/tables/table.h"

namespace pagesim {

// Notes each column that `layout` leaves out though it looks as if it mattered,
// and addresses that were taken as decimal though they look like hex.
void NoteUnusedColumns(const Table& table, const Layout& layout,
                       const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
