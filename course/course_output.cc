#include "course/course_output.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "base/spec.h"
#include "base/text.h"

namespace pagesim {

std::string AsMemsim(const Record& row) {
  return absl::StrFormat(
      "total memory frames:  %d\n"
      "events in trace:      %d\n"
      "total disk reads:     %d\n"
      "total disk writes:    %d\n"
      "page fault rate:      %.4f\n",
      CountOf(row, "frames"), CountOf(row, "references"), CountOf(row, "loads"),
      CountOf(row, "writebacks"),
      NumberOf(row, "faults") / NumberOf(row, "references"));
}

std::string AsVmsim(const Record& row) {
  return absl::StrFormat(
      "Algorithm: %s\n"
      "Number of frames: %d\n"
      "Total memory accesses: %d\n"
      "Total page faults: %d\n"
      "Total writes to disk: %d\n",
      Printable(absl::AsciiStrToUpper(SpecName(TextOf(row, "policy")))),
      CountOf(row, "frames"), CountOf(row, "references"),
      CountOf(row, "faults"), CountOf(row, "writebacks"));
}

}  // namespace pagesim
