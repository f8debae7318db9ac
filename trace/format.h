#ifndef PAGESIM_TRACE_FORMAT_H_
#define PAGESIM_TRACE_FORMAT_H_

#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/input.h"
#include "trace/detection/sample.h"
#include "trace/emitter.h"
#include "trace/read_options.h"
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
  bool events = false;     // And the mark of a filter.
  bool page_names = true;  // Unless `labels` is false.
};

// The flags of a Reading that a format can follow.
struct Takes {
  bool columns = false;  // And all that Reading::NeedsTable covers.
  bool process_column = false;
  bool text_keys = false;
  bool address_unit = false;
  bool radix_10 = false;
  bool radix_16 = false;  // With both of these, it takes any radix.
  bool any_page_size = false;
};
inline constexpr Takes kAllFlags = {true, true, true, true, true, true, true};

// A trace format. registry.cc lists them.
struct Format {
  const char* name;
  // What its files are, for a refusal that offers it.
  const char* about = "";
  bool is_text = true;
  bool has_fetches = false;    // --data-only applies.
  bool is_of_storage = false;  // It traces a disk or a cache.
  Takes takes = {};
  // Set if a file is nothing but records of this size, each of which reads the
  // same without the others. They can then be read in pieces.
  size_t record_bytes = 0;
  // What its files hold and a Trace does not, for `convert` to mention.
  const char* extras = "offsets within pages";

  // The flags to use if what it read as pages turn out to be addresses.
  const char* flags_for_addresses = nullptr;
  // Which token of a line is its hex address, if it may be detected in doubt.
  std::optional<size_t> hex_token = {};

  // Null for a format that must be asked for by name.
  Fit (*fit)(const Sample&, const ReadOptions&) = nullptr;

  // A format has one of these two: it streams, or it is decoded already.
  absl::Status (*read)(Input&, Emitter&) = nullptr;
  absl::StatusOr<Trace> (*load)(Input&, const ReadOptions&) = nullptr;

  MakeWriter make_writer = nullptr;
  Holds holds = {};
};

std::span<const Format* const> AllFormats();
absl::StatusOr<const Format*> FindFormat(absl::string_view name);
// A flag that a format cannot follow must not be dropped in silence.
absl::Status CheckFlagsApply(const Format& format, const ReadOptions& reading);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_FORMAT_H_
