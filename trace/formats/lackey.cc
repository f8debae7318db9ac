// valgrind's lackey tool: I, L, S or M, a hex address and, after a comma, a
// size. Toronto's courses drop the size, or end the line with a data byte.

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "base/bytes.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {

extern const Format kLoadStoreFormat;

namespace {
namespace lackey {

// "==123== ...", and "--123--" and "**123**" for valgrind's other messages.
bool IsBanner(absl::string_view line) {
  return line.size() > 2 && line[0] == line[1] &&
         absl::StrContains("=-*", line[0]) && StartsLikeNumber(line.substr(2));
}

// The first three bytes of a line as lackey writes it, by the second of them.
constexpr std::array<uint32_t, 256> kPrefixes = [] {
  std::array<uint32_t, 256> table{};
  table.fill(UINT32_MAX);
  table[' '] = 'I' | ' ' << 8 | ' ' << 16;
  for (const uint32_t letter : {uint32_t{'L'}, uint32_t{'S'}, uint32_t{'M'}})
    table[letter] = ' ' | letter << 8 | ' ' << 16;
  return table;
}();

struct Lackey {
  static bool Quick(absl::string_view line, Emitter& out) {
    if (line.size() < 6) return false;
    const auto letter = static_cast<uint8_t>(line[1]);
    const size_t comma = line.size() - (line[line.size() - 2] == ',' ? 2 : 3);
    uint64_t address = 0;
    uint64_t size = 0;
    if ((LoadBytes<uint32_t>(line.data()) & 0xffffff) != kPrefixes[letter] ||
        line[comma] != ',' || !QuickHex(Slice(line, 3, comma), address) ||
        !QuickShortDecimal(Slice(line, comma + 1, line.size()), size)) {
      return false;
    }
    if (out.options().data_only && letter == ' ') return true;
    static_assert(' ' < 'L' && 'L' < 'M' && 'L' < 'S');
    return out.TryBytes(address, size, letter > 'L');
  }

  bool LacksLastField(absl::string_view line) const {
    return !has_short_line && IsLetter(FirstTokens<1>(line)[0], "ilsm") &&
           FirstTokens<3>(line)[2].empty();
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (IsBanner(line)) return absl::OkStatus();
    const auto [operation, hex, third, fourth, extra] = FirstTokens<5>(line);
    // --trace-superblocks adds these lines.
    if (absl::EqualsIgnoreCase(operation, "sb") && third.empty())
      return ParseHex(hex).status();
    const bool has_size =
        !third.empty() &&
        absl::StrContains(
            absl::string_view(EndOf(hex),
                              static_cast<size_t>(third.data() - EndOf(hex))),
            ',');
    if (!IsLetter(operation, "ilsm") || !(has_size ? extra : fourth).empty()) {
      return Expected("I, L, S or M, then ADDRESS,SIZE", line);
    }
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    has_short_line |= !has_size;
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t size,
                             ParseNumber(has_size ? third : "1"));
    if (const absl::string_view data = has_size ? fourth : third;
        !data.empty()) {
      PAGESIM_RETURN_IF_ERROR(ParseHex(data).status());
    }
    if (out.options().data_only && IsLetter(operation, "i"))
      return absl::OkStatus();
    return out.AddBytes(address, size, IsLetter(operation, "sm"));
  }

  bool has_short_line = false;
};

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  Fit fit =
      sample.HasDigit() ? FitOfShare(ShareOfLines<Lackey>(sample)) : Fit::kNone;
  // Only valgrind joins a size to an address with a comma alone.
  const bool has_sizes =
      std::ranges::any_of(sample.statements, [](const std::string& line) {
        return line.size() > 1 && line[1] == ' ' &&
               absl::StrContains(line, ',');
      });
  if (!has_sizes && sample.HexAt(1, options.radix) == Sample::Hex::kNo)
    fit = std::min(fit, Fit::kPossible);
  // With only L and S and no sizes, load-store reads the same references.
  return fit > kLoadStoreFormat.fit(sample, options) ? fit : Fit::kNone;
}

absl::Status Read(Input& input, Emitter& out) {
  out.UsesSizes();
  return ReadAddressLines<Lackey>(input, out);
}

char* Print(char* out, uint64_t address, bool is_write) {
  return PutText(PutHex(PutText(out, is_write ? " S " : " L "), address),
                 ",1\n");
}

}  // namespace lackey
}  // namespace

extern const Format kLackeyFormat = {
    .name = "lackey",
    .about = "Valgrind's Lackey",
    .has_fetches = true,
    .takes = {.radix_16 = true},
    .extras = "offsets within pages, sizes, and which reads are fetches",
    .hex_token = 1,
    .fit = lackey::FitOfLines,
    .read = lackey::Read,
    .make_writer = MakeRecordWriter<lackey::Print, Unit::kAddresses>,
};

}  // namespace pagesim
