#include "trace/detection/detect.h"

#include <vector>

#include "base/status.h"
#include "trace/formats/match.h"

namespace pagesim {

Fit FitOf(const Format& format, const Sample& sample,
          const ReadOptions& options) {
  return format.fit != nullptr && format.is_text == sample.is_text
             ? format.fit(sample, options)
             : Fit::kNone;
}

absl::StatusOr<const Format*> DetectFormat(const Sample& sample,
                                           const ReadOptions& options) {
  if (!options.match.empty() && sample.is_text) return &kMatchFormat;
  std::vector<const Format*> best;
  Fit best_fit = Fit::kByDefault;
  for (const Format* format : AllFormats()) {
    const Fit fit = FitOf(*format, sample, options);
    if (fit < best_fit) continue;
    if (fit > best_fit) best.clear();
    best_fit = fit;
    best.push_back(format);
  }
  if (best.size() == 1 && best_fit != Fit::kPossible) return best[0];
  if (sample.is_text)
    return Error(options.FirstLine(),
                 ": the file does not say what its columns mean");
  if (!best.empty())
    return Error("byte 0: the records do not show what their format is");
  return Error(
      "byte 0: this is neither text nor a binary format that pagesim knows.\n"
      "Name its format with --format. Plain keys can be turned into text "
      "first;\n"
      "for 32-bit ones, with: od -An -v -tu4 -w4 --endian=little FILE");
}

}  // namespace pagesim
