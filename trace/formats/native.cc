// pagesim's own format: a trace that is decoded already. See trace/native/.

#include "trace/native/native.h"

#include "absl/strings/match.h"
#include "trace/format.h"
#include "trace/native/layout.h"

namespace pagesim {

extern const Format kNativeFormat = {
    .name = "native",
    .about = "pagesim's native format",
    .is_text = false,
    .extras = nullptr,
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return absl::StartsWith(sample.bytes, native::kMagic) ? Fit::kCertain
                                                                : Fit::kNone;
        },
    .load = LoadNative,
    .make_writer = MakeNativeWriter,
    .holds = {.unit = Unit::kPages,
              .labels = true,
              .page_size = true,
              .events = true},
};

}  // namespace pagesim
