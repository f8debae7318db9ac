// A hex address, then R or W.

#include <algorithm>

#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {
namespace memsim {

struct Memsim {
  static bool Quick(absl::string_view line, Emitter& out) {
    if (line.size() < 3 || line[line.size() - 2] != ' ') return false;
    // One comparison, where two would branch on an unpredictable letter.
    const bool is_write = (line.back() | 0x20) == 'w';
    uint64_t address = 0;
    return (line.back() | 0x20) ==
               'r' + ('w' - 'r') * static_cast<int>(is_write) &&
           QuickHex(Slice(line, 0, line.size() - 2), address) &&
           out.TryAddress(address, is_write);
  }

  static absl::Status Parse(absl::string_view line, Emitter& out) {
    const auto [hex, operation, extra] = FirstTokens<3>(line);
    PAGESIM_RETURN_IF_ERROR(CheckNotRounded(hex));
    if (!IsLetter(operation, "rw") || !extra.empty())
      return Expected("an address, then R or W", line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    return out.AddBytes(address, 1, IsLetter(operation, "w"));
  }
};

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  const Fit fit = FitOfShare(ShareOfLines<Memsim>(sample));
  // "A R" is as good a pair of page names.
  const auto is_two_letters = [](const std::string& line) {
    return line.size() == 3 && !StartsLikeNumber(line);
  };
  return sample.HexAt(0, options.radix) != Sample::Hex::kNo &&
                 !std::ranges::all_of(sample.statements, is_two_letters)
             ? fit
             : std::min(fit, Fit::kPossible);
}

char* Print(char* out, uint64_t address, bool is_write) {
  return PutText(PutHex(out, address), is_write ? " W\n" : " R\n");
}

}  // namespace memsim
}  // namespace

extern const Format kMemsimFormat = {
    .name = "memsim",
    .about = "a hexadecimal address, then R or W",
    .takes = {.radix_16 = true},
    .hex_token = 0,
    .fit = memsim::FitOfLines,
    .read = ReadAddressLines<memsim::Memsim>,
    .make_writer = MakeRecordWriter<memsim::Print, Unit::kAddresses>,
};

}  // namespace pagesim
