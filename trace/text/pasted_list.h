// A list of pages that was pasted from a book or an exam, as in "Reference
// string: A, B, C." These functions tell its pages from what came with them.

#ifndef PAGESIM_TRACE_TEXT_PASTED_LIST_H_
#define PAGESIM_TRACE_TEXT_PASTED_LIST_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// A line with typographic quotes, and the commas, brackets and full stops of
// Chinese and Japanese, made plain. The result may lie in `scratch`.
absl::string_view WithPlainPunctuation(absl::string_view line,
                                       std::string& scratch);

// Drops a label such as "Reference string:" from a line with pages after it.
// "Pages: 10" is a title, and stays.
absl::string_view WithoutLabel(absl::string_view line);

// Whether a token is a page as textbooks name them, such as A or P1. A full
// stop may follow.
bool IsShortName(absl::string_view token);

// Takes the full stop off a list's last page. A stop anywhere else may follow
// the number of a question, so it is refused unless every page has one.
class FullStops {
 public:
  // Call it for each token in turn. The result is empty for a stop by itself.
  absl::StatusOr<absl::string_view> Without(absl::string_view token,
                                            bool is_first);
  bool has_seen_one() const { return !stopped_.empty(); }

 private:
  std::string stopped_;  // The last token that had a stop.
  bool all_have_one_ = false;
};

// Refuses a list that has the words or the number of a question among its
// pages. `text` is the start of the file. Its first `titles` lines are
// going to be skipped.
absl::Status CheckHoldsOnlyPages(absl::string_view text, size_t titles);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TEXT_PASTED_LIST_H_
