// Tells a table from a list of pages that is wrapped at some width.
//
// Where a list is broken into lines is an accident, so any column is like any
// other. A table's columns mean different things: one rises, one is constant,
// one keeps to its own range or its own few words. Each test asks whether a
// column has such a property, and how likely that would be in a list whose
// cells were like those of the other columns.

#ifndef PAGESIM_TRACE_DETECTION_LIST_OR_TABLE_H_
#define PAGESIM_TRACE_DETECTION_LIST_OR_TABLE_H_

#include <span>
#include <string>
#include <vector>

namespace pagesim {

// Rows may differ in length.
bool ColumnsDiffer(std::span<const std::vector<std::string>> rows);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_LIST_OR_TABLE_H_
