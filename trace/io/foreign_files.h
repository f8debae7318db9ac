#ifndef PAGESIM_TRACE_IO_FOREIGN_FILES_H_
#define PAGESIM_TRACE_IO_FOREIGN_FILES_H_

#include "absl/status/status.h"
#include "host/input.h"

namespace pagesim {

// An error that names the kind of file, if `input` starts as an archive or a
// document does that pagesim cannot read.
absl::Status RefuseForeignFile(Input& input);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_FOREIGN_FILES_H_
