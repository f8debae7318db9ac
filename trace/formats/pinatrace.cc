// Pin's pinatrace tool: the instruction's address and a colon, R or W, and the
// address of the data. That of SimpleExamples adds a size and a value. A line
// may end in a thread, and all share one address space. The last line, "#eof",
// reads as a comment.

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {
namespace pinatrace {

// XSAVE writes the most.
constexpr uint64_t kLargestOperand = 16384;

struct Pinatrace {
  static bool Quick(absl::string_view line, Emitter& out) {
    const size_t colon = line.find(':');
    if (colon == absl::string_view::npos || colon + 4 > line.size())
      return false;
    const bool is_write = line[colon + 2] == 'W';
    uint64_t address = 0;
    return line[colon + 1] == ' ' &&
           line[colon + 2] == 'R' + ('W' - 'R') * static_cast<int>(is_write) &&
           line[colon + 3] == ' ' &&
           QuickPrefixedHex(Slice(line, 0, colon), address) &&
           QuickPrefixedHex(Slice(line, colon + 4, line.size()), address) &&
           out.TryAddress(address, is_write);
  }

  static absl::Status Parse(absl::string_view line, Emitter& out) {
    auto [instruction, operation, hex, size_text] = FirstTokens<4>(line);
    if (!absl::ConsumeSuffix(&instruction, ":") || !IsLetter(operation, "rw")) {
      return Expected("an address and a colon, R or W, and an address", line);
    }
    PAGESIM_RETURN_IF_ERROR(ParseHex(instruction).status());
    // printf's %p writes a null pointer so.
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address,
                             ParseHex(hex == "nil" ? "0" : hex));
    uint64_t size = 1;
    if (!size_text.empty() && !absl::StartsWithIgnoreCase(size_text, "tid") &&
        !absl::StartsWithIgnoreCase(size_text, "thread")) {
      PAGESIM_ASSIGN_OR_RETURN(size, At("the size", ParseNumber(size_text)));
      if (size > kLargestOperand)
        return Error("the fourth field is ", size,
                     ", which is no size of an access");
      out.UsesSizes();
    }
    return out.AddBytes(address, size, IsLetter(operation, "w"));
  }
};

char* Print(char* out, uint64_t address, bool is_write) {
  return PutText(
      PutHex(PutText(out, is_write ? "0x0: W 0x" : "0x0: R 0x"), address),
      "\n");
}

}  // namespace pinatrace
}  // namespace

extern const Format kPinatraceFormat = {
    .name = "pinatrace",
    .about = "Pin's pinatrace",
    .takes = {.radix_16 = true},
    .extras = "offsets within pages, and instruction addresses",
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return FitOfShare(ShareOfLines<pinatrace::Pinatrace>(sample));
        },
    .read = ReadAddressLines<pinatrace::Pinatrace>,
    .make_writer = MakeRecordWriter<pinatrace::Print, Unit::kAddresses>,
};

}  // namespace pagesim
