#include "course/course_output.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "base/spec.h"
#include "base/text.h"

namespace pagesim {

std::string AsMemsim(std::span<const Record> results) {
  return absl::StrJoin(results, "\n", [](std::string* out, const Record& row) {
    absl::StrAppendFormat(
        out,
        "total memory frames:  %d\n"
        "events in trace:      %d\n"
        "total disk reads:     %d\n"
        "total disk writes:    %d\n"
        "page fault rate:      %.4f\n",
        CountOf(row, "frames"), CountOf(row, "references"),
        CountOf(row, "loads"), CountOf(row, "writebacks"),
        NumberOf(row, "faults") / NumberOf(row, "references"));
  });
}

std::string AsVmsim(std::span<const Record> results) {
  return absl::StrJoin(results, "\n", [](std::string* out, const Record& row) {
    absl::StrAppendFormat(
        out,
        "Algorithm: %s\n"
        "Number of frames: %d\n"
        "Total memory accesses: %d\n"
        "Total page faults: %d\n"
        "Total writes to disk: %d\n",
        Printable(absl::AsciiStrToUpper(SpecName(TextOf(row, "policy")))),
        CountOf(row, "frames"), CountOf(row, "references"),
        CountOf(row, "faults"), CountOf(row, "writebacks"));
  });
}

}  // namespace pagesim
