#include "trace/detection/trial.h"

#include <algorithm>

#include "host/byte_source.h"
#include "trace/detection/detect.h"

namespace pagesim {

uint64_t TryReading(absl::string_view text, ReadOptions options) {
  constexpr uint64_t kMostReferences = 1'000'000;
  options.limit = std::min(options.limit, kMostReferences);
  options.note = [](const std::string&) {};
  options.on_offset = nullptr;
  options.on_line = nullptr;
  if (options.on_weight) options.on_weight = [](PageAddress, Weight) {};
  options.progress = nullptr;

  Input input(FromString(std::string(text)));
  const absl::StatusOr<const Format*> format =
      options.format.empty() ? DetectFormat(Sample::Of(input).value(), options)
                             : FindFormat(options.format);
  if (!format.ok() || !(*format)->is_text ||
      !CheckFlagsApply(**format, options).ok())
    return 0;
  TraceLabels labels;
  NoSink sink;
  Emitter out(options, labels, sink);
  return (*format)->read(input, out).ok() ? out.count() : 0;
}

}  // namespace pagesim
