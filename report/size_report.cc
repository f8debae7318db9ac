#include "report/size_report.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "base/quantity.h"
#include "base/text.h"
#include "report/layout.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

// From the tables in docs/sizing.md.
constexpr absl::string_view kMeasuredError =
    "These are predictions. Against a real Linux 6.12, the median error in how "
    "often evicted pages came back was 4% to 8% on the six programs that the "
    "model was built with, and 34% on four others. None of those four was "
    "killed or thrashed at our advice.";

std::string InMebibytes(uint64_t frames) {
  return absl::StrFormat(
      "%.1f MiB",
      static_cast<double>(frames * KernelModel::kPageSize) / 0x1p20);
}

Record RecordOfLimit(const SizedRun& run, const SizedRun& unlimited,
                     double wait_nanoseconds) {
  const uint64_t waits = run.kernel->waits();
  const uint64_t added = waits - std::min(waits, unlimited.kernel->waits());
  return {{"frames", run.frames},
          {"pgmajfault", run.kernel->major_faults},
          {"pages_read", run.pages_read()},
          {"lost_ns", static_cast<double>(added) * wait_nanoseconds},
          {"is_killed", run.is_killed()}};
}

std::string TableOfLimits(const std::vector<Record>& limits) {
  std::vector<Column> columns = {{"limit", {}},
                                 {"major faults", {}},
                                 {"data read", {}},
                                 {"time lost", {}}};
  for (const Record& limit : limits) {
    const bool is_killed = TextOf(limit, "is_killed") == "true";
    columns[0].cells.push_back(InMebibytes(CountOf(limit, "frames")));
    columns[1].cells.push_back(is_killed ? "killed"
                                         : TextOf(limit, "pgmajfault"));
    columns[2].cells.push_back(
        is_killed ? "-" : InMebibytes(CountOf(limit, "pages_read")));
    columns[3].cells.push_back(
        is_killed ? "-" : FormatNanoseconds(NumberOf(limit, "lost_ns")));
  }
  return Tabulated(std::move(columns));
}

std::string SizingInWords(const std::string& name, const Sizing& sizing) {
  const RunConfig& config = sizing.config;
  const char* const swap = config.kernel->has_swap ? "With" : "Without";
  return absl::StrCat(
      Wrapped(Printable(absl::StrCat(name, ", under kernel ",
                                     config.kernel->label, " and ",
                                     config.policy.arguments.label(), ":"))),
      "\nIts peak is ", InMebibytes(sizing.peak()), ", with the page cache.\n",
      "Without swap, it is killed below ", InMebibytes(sizing.killed_below),
      ".\n", swap, " swap, it thrashes below ",
      InMebibytes(sizing.thrashes_below), ".\n", "We advise a limit of ",
      InMebibytes(sizing.advised_with_swap), " with swap, and ",
      InMebibytes(sizing.advised_without_swap), " without.\n\n", swap,
      " swap:\n\n");
}

}  // namespace

std::string SizeReport(const std::string& name, const Sizing& sizing,
                       double wait_nanoseconds, OutputForm form) {
  std::vector<Record> limits;
  limits.reserve(sizing.around.size());
  for (const SizedRun& run : sizing.around)
    limits.push_back(RecordOfLimit(run, sizing.unlimited, wait_nanoseconds));
  if (form == OutputForm::kTable)
    return absl::StrCat(SizingInWords(name, sizing), TableOfLimits(limits),
                        "\n", Wrapped(kMeasuredError));
  const RunConfig& config = sizing.config;
  const Record record = {
      {"trace", name},
      {"policy", config.policy.arguments.label()},
      {"kernel", config.kernel->label},
      {"page_size", KernelModel::kPageSize},
      {"references", sizing.unlimited.paging.references},
      {"peak_resident_pages", sizing.peak()},
      {"killed_below_frames", sizing.killed_below},
      {"thrashes_below_frames", sizing.thrashes_below},
      {"advised_frames", sizing.advised()},
      {"advised_frames_with_swap", sizing.advised_with_swap},
      {"advised_frames_without_swap", sizing.advised_without_swap},
      {"limits", std::move(limits)}};
  return form == OutputForm::kCsv ? AsCsv({&record, 1}) : AsJson({&record, 1});
}

}  // namespace pagesim
