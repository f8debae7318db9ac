#include "trace/format.h"

#include <bit>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/formats/match.h"

namespace pagesim {

absl::StatusOr<const Format*> FindFormat(absl::string_view name) {
  std::vector<std::string> names;
  for (const Format* format : AllFormats()) {
    if (absl::AsciiStrToLower(name) == format->name) return format;
    names.emplace_back(format->name);
  }
  return UnknownName("format", name, names);
}

absl::Status CheckFlagsApply(const Format& format, const ReadOptions& reading) {
  const Takes& takes = format.takes;
  if (reading.NeedsTable() && !takes.columns)
    return Error("the column flags work only on tables, not on the format ",
                 format.name);
  if (!std::has_single_bit(reading.page_size.value_or(1)) &&
      !takes.any_page_size)
    return Error("--page-size: ", *reading.page_size,
                 " is not a power of two, as it must be for the format ",
                 format.name, "; a table or --format addresses takes any size");
  for (const auto& [flag, is_refused] : {
           std::pair{"--pid-column",
                     !reading.columns.process.empty() && !takes.process_column},
           {"--text-keys", reading.text_keys && !takes.text_keys},
           {"--address-unit", reading.address_unit != 1 && !takes.address_unit},
           {"--match", !reading.match.empty() && &format != &kMatchFormat},
           {"--skip-lines", reading.skip_lines > 0 && !format.is_text},
           {"--radix 10", reading.radix == 10 && !takes.radix_10},
           {"--radix 16", reading.radix == 16 && !takes.radix_16},
           {"--radix", reading.radix != 0 && reading.radix != 10 &&
                           reading.radix != 16 &&
                           !(takes.radix_10 && takes.radix_16)},
       }) {
    if (is_refused)
      return Error(flag, " does not apply to the format ", format.name);
  }
  return absl::OkStatus();
}

}  // namespace pagesim
