#ifndef PAGESIM_TRACE_FORMAT_H_
#define PAGESIM_TRACE_FORMAT_H_

#include <span>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/io/input.h"
#include "trace/emitter.h"
#include "trace/read_options.h"
#include "trace/sample.h"
#include "trace/trace.h"
#include "trace/writer.h"

namespace pagesim {

// What a written file keeps of a trace, besides the order of its pages.
struct Holds {
  Unit unit = Unit::kAddresses;
  bool writes = true;
  // Names of pages and processes.
  bool labels = false;
  bool page_size = false;
};

// A trace format. Each is one file in formats/ and one line in registry.cc.
struct Format {
  const char* name;
  bool is_text = true;
  bool has_fetches = false;         // --data-only applies.
  bool has_sizes = false;           // --ignore-size applies.
  bool has_process_column = false;  // --pid-column applies.
  bool has_columns = false;         // The other column flags apply.
  // Set if a file is nothing but records of this size, each of which reads the
  // same without the others. They can then be read in pieces.
  size_t record_bytes = 0;
  // What its files hold and a Trace does not, for `convert` to mention.
  const char* extras = "offsets within pages";

  // How well a sample fits, from 0 to kCertain. The best fit is chosen, and a
  // tie is put to the user. Null for a format that must be asked for by name.
  double (*likeness)(const Sample&, const ReadOptions&) = nullptr;

  // A format has one of these two: it streams, or it is decoded already.
  absl::Status (*read)(Input&, Emitter&) = nullptr;
  absl::StatusOr<Trace> (*load)(Input&, const ReadOptions&) = nullptr;

  MakeWriter make_writer = nullptr;
  Holds holds = {};
};

// The likeness of a format that almost any text fits. Another wins over it by
// fitting half of the lines.
inline constexpr double kLastResort = 0.49;
// Above the 1 of fitting every line: the file or a flag says what it is.
inline constexpr double kCertain = 2;

std::span<const Format* const> AllFormats();
absl::StatusOr<const Format*> FindFormat(absl::string_view name);
absl::StatusOr<const Format*> DetectFormat(const Sample& sample,
                                           const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_FORMAT_H_
