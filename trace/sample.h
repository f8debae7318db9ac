#ifndef PAGESIM_TRACE_SAMPLE_H_
#define PAGESIM_TRACE_SAMPLE_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/io/input.h"
#include "trace/emitter.h"

namespace pagesim {

// The start of an input, from which its format and layout are worked out. It
// depends on the content alone, not on how the reads fell.
struct Sample {
  static absl::StatusOr<Sample> Of(Input& input);

  std::string bytes;
  bool is_whole = false;  // There is no more than this.
  bool is_text = false;
  // Tidied, and without blank ones.
  std::vector<std::string> lines;
  // The same without comments, and without the lines that then have no token.
  std::vector<std::string> statements;

  // With none, letters that happen to be hex are page names.
  bool HasDigit() const {
    return bytes.find_first_of("0123456789") != std::string::npos;
  }

  // The share of the statements that `parse` takes, a title apart.
  double ShareParsedBy(
      absl::FunctionRef<absl::Status(absl::string_view, Emitter&)> parse) const;
};

// A Format's likeness, for a LineParser that needs no setting up.
template <typename Parser>
double ShareOfLines(const Sample& sample, const ReadOptions& /*options*/) {
  Parser parser;
  return sample.ShareParsedBy([&](absl::string_view line, Emitter& out) {
    return parser.Parse(line, out);
  });
}

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SAMPLE_H_
