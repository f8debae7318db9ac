// Dinero: a label, a hex address, and any comment. Label 0 is a read, 1 a write
// and 2 an instruction fetch. Dinero IV counts 3, "miscellaneous", as a read; 4
// and 5 are escapes, and no references. Its extended form has r, w, i, m, c and
// v in their place, and a size in hex.

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/text.h"
#include "trace/format.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {
namespace din {

constexpr Remark kEscapes = {"skipped ", "escape record"};

constexpr Remark kComments = {
    "on ", "line",
    ", the number after the address was not used; if it is a process or a "
    "size, use --address-column 2 with --pid-column or --size-column"};

struct Din {
  static bool Quick(absl::string_view line, Emitter& out) {
    uint64_t address = 0;
    if (line.size() < 3 || line[1] != ' ' || line[0] < '0' || line[0] > '2' ||
        !QuickHex(Slice(line, 2, line.size()), address))
      return false;
    return (out.options().data_only && line[0] == '2') ||
           out.TryAddress(address, line[0] == '1');
  }

  static absl::Status Parse(absl::string_view line, Emitter& out) {
    const auto [label, hex, third] = FirstTokens<3>(line);
    if (!IsLetter(label, "012345rwimcv"))
      return Expected("a label from 0 to 5, or r, w or i, then an address",
                      line);
    PAGESIM_ASSIGN_OR_RETURN(const uint64_t address, ParseHex(hex));
    uint64_t size = 1;
    if (!IsDecimal(label) && !third.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(size, At("the size", ParseHex(third)));
      out.UsesSizes();
    } else if (StartsLikeNumber(third)) {
      out.tallies().Add(kComments);
    }
    if (IsLetter(label, "45cv")) {
      out.tallies().Add(kEscapes);
      return absl::OkStatus();
    }
    if (out.options().data_only && IsLetter(label, "2i"))
      return absl::OkStatus();
    return out.AddBytes(address, size, IsLetter(label, "1w"));
  }
};

// Counts the sample's lines that pass a test of their first four tokens.
class LineCounter {
 public:
  using Tokens = std::array<absl::string_view, 4>;

  explicit LineCounter(const Sample& sample) {
    for (const std::string& line : sample.statements) {
      if (!LooksLikeTitle(line)) lines_.push_back(FirstTokens<4>(line));
    }
  }

  size_t all() const { return lines_.size(); }
  template <typename Test>
  size_t Count(Test test) const {
    return static_cast<size_t>(std::ranges::count_if(lines_, test));
  }
  size_t Labelled(absl::string_view labels) const {
    return Count([&](const Tokens& line) { return IsLetter(line[0], labels); });
  }

 private:
  std::vector<Tokens> lines_;
};

// Many courses also write r or w and an address. A third field must be a size
// that is the same number, or the only likely one, in hex.
Fit FitOfExtended(const LineCounter& lines, bool is_hex) {
  const size_t with_size =
      lines.Count([](const auto& line) { return !line[2].empty(); });
  const size_t usual = lines.Count([](const auto& line) {
    return line[3].empty() &&
           absl::StrContains("  1 2 4 8 10 20 40 ",
                             absl::StrCat(" ", line[2], " "));
  });
  if (lines.Labelled("rw") == 0 || lines.Labelled("cv") * 5 > lines.all() ||
      usual * 10 < lines.all() * 9)
    return Fit::kNone;
  return is_hex && (with_size == 0 || lines.Labelled("i") > 0)
             ? Fit::kEveryRecord
             : Fit::kPossible;
}

// The label of "1 2a40" may as well be a process, and "0 1000" two pages.
Fit FitOfNumbered(const LineCounter& lines, bool is_hex) {
  const auto most = [&](auto test) {
    return lines.Count(test) * 2 > lines.all();
  };
  // With a second token, a separator follows the first.
  const auto has_commas = [](const auto& line) {
    return !line[1].empty() && absl::StrContains(",;\"", *line[0].end());
  };
  if (most([&](const auto& line) {
        return (has_commas(line) && !line[2].empty()) ||
               absl::StrContains(
                   " r w read write ",
                   absl::AsciiStrToLower(absl::StrCat(" ", line[2], " ")));
      }))
    return Fit::kNone;
  if (!is_hex) {
    const size_t shaped = lines.Count([&](const auto& line) {
      return IsLetter(line[0], "01234") && !line[1].empty() &&
             !has_commas(line) && (line[2].empty() || line[1].size() > 3);
    });
    return shaped == lines.all() ? Fit::kPossible : Fit::kNone;
  }
  const size_t escapes = lines.Count([](const auto& line) {
    return IsLetter(line[0], "3456789") && line[1].size() >= 3;
  });
  const bool never_reads = lines.all() >= 16 && lines.Labelled("0") == 0 &&
                           lines.Labelled("1") > 0 && lines.Labelled("2") > 0;
  const bool is_wide = most([](const auto& line) {
    return StartsLikeNumber(line[2]) && StartsLikeNumber(line[3]);
  });
  return (escapes >= 2 && escapes * 8 > lines.all()) || never_reads || is_wide
             ? Fit::kPossible
             : Fit::kEveryRecord;
}

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  const LineCounter lines(sample);
  if (options.typed || lines.all() < 2 || !sample.HasDigit()) return Fit::kNone;
  const Fit parsed = FitOfShare(ShareOfLines<Din>(sample));
  if (lines.Labelled("rwimcv") * 2 > lines.all())
    return std::min(parsed,
                    FitOfExtended(lines, sample.HexAt(1, options.radix) ==
                                             Sample::Hex::kYes));
  // A list may mark a number as hex with 0x, but has no bare hex.
  const bool is_hex = lines.Count([](const auto& line) {
    return line[1].size() >= 3 && ParseHex(line[1]).ok() &&
           (!ParseNumber(line[1]).ok() || IsZeroPadded(line[1]) ||
            (!line[2].empty() && !IsDecimal(line[1]) &&
             !StartsLikeNumber(line[2])));
  }) > 0;
  const bool are_whole_pages = lines.all() == lines.Count([](const auto& line) {
    return line[1].size() >= 8 && absl::EndsWith(line[1], "000") &&
           line[2].empty();
  });
  return std::min(parsed, FitOfNumbered(lines, (is_hex || are_whole_pages) &&
                                                   options.radix % 16 == 0));
}

char* Print(char* out, uint64_t address, bool is_write) {
  return PutText(PutHex(PutText(out, is_write ? "1 " : "0 "), address), "\n");
}

}  // namespace din
}  // namespace

extern const Format kDinFormat = {
    .name = "din",
    .about = "Dinero: 0 or r reads, 1 or w writes, and the address is hex",
    .has_fetches = true,
    .takes = {.radix_16 = true},
    .extras = "offsets within pages, and which reads are fetches",
    .fit = din::FitOfLines,
    .read = ReadAddressLines<din::Din>,
    .make_writer = MakeRecordWriter<din::Print, Unit::kAddresses>,
};

}  // namespace pagesim
