// Published formats that are one layout of columns. Each is a row of data in
// formats/published_tables.cc.

#ifndef PAGESIM_TRACE_TABLES_KNOWN_TABLES_H_
#define PAGESIM_TRACE_TABLES_KNOWN_TABLES_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "trace/format.h"
#include "trace/tables/row_splitter.h"

namespace pagesim {

struct KnownColumn {
  enum class Holds : uint8_t {
    kNothing,  // The table has no further columns.
    kNumber,
    kTime,  // A number that may have a fraction, and seldom falls.
    kText,
    kOperation,
  };

  Holds holds = Holds::kNothing;
  std::optional<Role> role = {};
  // What its numbers are in real files, or the lengths of its operations.
  // These only guide detection.
  uint64_t least = 0;
  uint64_t most = UINT64_MAX;
  uint64_t multiple_of = 1;
};

struct KnownTable {
  const char* name;
  const char* about;
  char delimiter;  // As published. A spreadsheet may have changed it.
  std::array<KnownColumn, 7> columns;
  size_t optional_columns = 0;  // A row may lack so many at its end.
  bool allows_more_columns = false;
  uint64_t address_unit = 1;
  uint64_t size_unit = 1;
  bool size_counts_pages = false;
  // The words of its column of operations, with blanks between them.
  const char* reads = "";
  const char* writes = "";
  const char* neither = "";
  bool has_flag_bits =
      false;  // In place of words. The lowest is set for a read.
  Quoting quoting = Quoting::kAnyCell;
  // Its rows are like no other table's, so it is chosen, and not just offered.
  bool is_distinctive = false;
  bool is_of_storage = true;                 // It traces a disk or a cache.
  const char* first_line = nullptr;          // If every file starts with it.
  const KnownTable* next_version = nullptr;  // With another first line.
};

Fit KnownTableFit(const KnownTable& known, const Sample& sample);
absl::Status ReadKnownTable(const KnownTable& known, Input& input,
                            Emitter& out);

std::span<const Format> KnownTableFormats();

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_KNOWN_TABLES_H_
