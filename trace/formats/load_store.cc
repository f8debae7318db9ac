// `l` or `s`, a hex address, and a number. That is a cycle count in some
// courses and a process id in others, so it is read only on request.

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/match.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {
namespace load_store {

// Tells from the third fields of a whole file whether they are process ids:
// those take few values, or seldom change.
class ThirdFields {
 public:
  void Add(uint64_t value) {
    values_ |= uint64_t{1} << value % 64;
    changes_ += value != std::exchange(last_, value) && count_ > 0 ? 1U : 0U;
    ++count_;
  }
  bool LookLikeProcesses() const {
    const auto kinds = static_cast<uint64_t>(std::popcount(values_));
    return changes_ > 0 && (kinds <= std::clamp<uint64_t>(
                                         count_ / 5, 2, last_ < 100 ? 8 : 32) ||
                            changes_ * 20 < count_);
  }

 private:
  uint64_t values_ = 0;  // A bit for each, modulo 64.
  uint64_t last_ = 0;
  uint64_t changes_ = 0;
  uint64_t count_ = 0;
};

struct LoadStore {
  bool Quick(absl::string_view line, Emitter& out) {
    if (line.size() < 7 || line[1] != ' ' ||
        !out.options().columns.process.empty())
      return false;
    const bool is_store = line[0] == 's';
    size_t space = line.size() - 2;
    while (line[space] != ' ') --space;
    uint64_t address = 0;
    uint64_t third = 0;
    if (line[0] != 'l' + ('s' - 'l') * static_cast<int>(is_store) ||
        space <= 1 ||
        !QuickDecimal(Slice(line, space + 1, line.size()), third) ||
        !QuickPrefixedHex(Slice(line, 2, space), address) ||
        !out.TryAddress(address, is_store))
      return false;
    thirds.Add(third);
    return true;
  }

  bool LacksLastField(absl::string_view line) const {
    return !has_short_line && FirstTokens<3>(line)[2].empty();
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    const auto [operation, hex, third, extra] = FirstTokens<4>(line);
    if (!IsLetter(operation, "ls") || !extra.empty())
      return Expected("l or s, an address and a number", line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    has_short_line |= third.empty();
    ProcessId process{};
    const bool has_processes = !out.options().columns.process.empty();
    if (has_processes || !third.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t number, ParseNumber(third));
      if (has_processes)
        process = out.Process(absl::AlphaNum(number).Piece());
      else
        thirds.Add(number);
    }
    return out.AddBytes(address, 1, IsLetter(operation, "s"), process);
  }

  ThirdFields thirds;
  bool has_short_line = false;
};

// In "L 1000,4" the number is lackey's size. With a third token, a separator
// follows each of the first two.
bool HasLackeySize(absl::string_view line) {
  const auto [operation, hex, third] = FirstTokens<3>(line);
  return !third.empty() && *hex.end() == ',' && *operation.end() != ',' &&
         *operation.end() != '"';
}

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  if (std::ranges::any_of(sample.statements, [](const std::string& line) {
        return IsLetter(FirstTokens<1>(line)[0], "ls") && HasLackeySize(line);
      }))
    return Fit::kNone;
  const Fit fit = sample.HasDigit()
                      ? FitOfShare(ShareOfLines<LoadStore>(sample))
                      : Fit::kNone;
  return sample.HexAt(1, options.radix) != Sample::Hex::kNo
             ? fit
             : std::min(fit, Fit::kPossible);
}

absl::Status Read(Input& input, Emitter& out) {
  const std::string& column = out.options().columns.process;
  if (!column.empty() && column != "3")
    return Error(
        "load-store has its process id in column 3; use --pid-column 3");
  LoadStore parser;
  out.UsesAddresses();
  PAGESIM_RETURN_IF_ERROR(ReadLines(input, parser, out));
  if (parser.thirds.LookLikeProcesses())
    out.options().note(
        "the third field was not used; if it holds processes, add --pid-column "
        "3");
  return absl::OkStatus();
}

char* Print(char* out, uint64_t address, bool is_write) {
  return PutText(PutHex(PutText(out, is_write ? "s 0x" : "l 0x"), address),
                 " 0\n");
}

}  // namespace load_store
}  // namespace

extern const Format kLoadStoreFormat = {
    .name = "load-store",
    .about = "l or s, then a hexadecimal address",
    .takes = {.process_column = true, .radix_16 = true},
    .extras = "offsets within pages, and cycle counts",
    .hex_token = 1,
    .fit = load_store::FitOfLines,
    .read = load_store::Read,
    .make_writer = MakeRecordWriter<load_store::Print, Unit::kAddresses>,
};

}  // namespace pagesim
