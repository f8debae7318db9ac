#include "trace/detection/trial.h"

#include <algorithm>
#include <tuple>

#include "absl/hash/hash.h"
#include "host/byte_source.h"
#include "trace/detection/detect.h"

namespace pagesim {
namespace {

class DigestSink final : public AccessSink {
 public:
  absl::Status Consume(std::span<const Access> accesses) override {
    for (const Access& access : accesses)
      digest = absl::Hash<std::tuple<uint64_t, VirtualPage, ProcessId, bool>>()(
          {digest, access.page, access.process, access.is_write});
    return absl::OkStatus();
  }

  uint64_t digest = 0;
};

}  // namespace

std::optional<uint64_t> TryReading(absl::string_view text,
                                   ReadOptions options) {
  constexpr uint64_t kMostReferences = 1'000'000;
  options.limit = std::min(options.limit, kMostReferences);
  options.note = [](const std::string&) {};
  options.on_offset = nullptr;
  if (options.on_weight) options.on_weight = [](PageAddress, Weight) {};
  options.progress = nullptr;

  Input input(FromString(std::string(text)));
  const absl::StatusOr<const Format*> format =
      options.format.empty() ? DetectFormat(Sample::Of(input).value(), options)
                             : FindFormat(options.format);
  if (!format.ok() || !(*format)->is_text ||
      !CheckFlagsApply(**format, options).ok())
    return std::nullopt;
  TraceLabels labels;
  DigestSink sink;
  Emitter out(options, labels, sink);
  if (!(*format)->read(input, out).ok() || out.empty() || !out.Finish().ok())
    return std::nullopt;
  return sink.digest;
}

}  // namespace pagesim
