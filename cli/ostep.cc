#include "course/ostep.h"

#include "absl/strings/numbers.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/flags.h"
#include "trace/io/encoding.h"

namespace pagesim {
namespace {

absl::StatusOr<int64_t> ParseInteger(absl::string_view text) {
  int64_t number = 0;
  if (!absl::SimpleAtoi(text, &number))
    return Error("expected a whole number, not ", Quoted(text));
  return number;
}

absl::StatusOr<std::vector<int64_t>> ReadAddressFile(const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  std::vector<int64_t> pages;
  size_t number = 0;
  for (const absl::string_view line :
       absl::StrSplit(text, absl::StrContains(text, '\n') ? '\n' : '\r')) {
    ++number;
    if (absl::StripAsciiWhitespace(line).empty()) continue;
    PAGESIM_ASSIGN_OR_RETURN(
        pages.emplace_back(),
        At(absl::StrCat(path, ": line ", number), ParseInteger(line)));
  }
  if (pages.empty()) return Error(path, ": the file holds no pages");
  return pages;
}

}  // namespace

absl::Status OstepCommand(std::span<char*> arguments) {
  const Usage usage = {
      "ostep [FLAGS]",
      "Takes the flags of paging-policy.py, the homework of \"Operating "
      "Systems: Three Easy Pieces\", and prints the same Access: and "
      "FINALSTATS lines.",
      {"pagesim ostep -s 10 -n 4",
       "pagesim ostep -p LRU -a 0,1,2,0,1,3,0,3,1,2,1 -c"},
  };
  OstepHomework homework;
  std::string file;
  int64_t seed = 0;
  const Flags flags = {
      {"addresses", "A,B,...", "the pages (default: -1, which draws them)",
       [&](absl::string_view text) {
         homework.pages.clear();
         return text == "-1" ? absl::OkStatus()
                             : AppendParsed(homework.pages, ParseInteger)(text);
       },
       'a'},
      {"addressfile", "FILE", "a file with one page on each line",
       SetText(file), 'f'},
      {"numaddrs", "N", "how many random pages to draw (default: 10)",
       SetParsed(homework.count, CountIn(1, 100'000'000)), 'n'},
      {"maxpage", "N", "draw pages from 0 to N-1 (default: 10)",
       SetParsed(homework.max_page, CountIn(0, uint64_t{1} << 62)), 'm'},
      {"policy", "NAME", "FIFO (default), LRU, MRU, OPT, UNOPT, RAND or CLOCK",
       SetParsed(homework.policy, OneOf<OstepPolicy>(kOstepPolicyNames)), 'p'},
      {"clockbits", "N", "the most chances that CLOCK gives (default: 2)",
       SetParsed(homework.clock_bits, CountIn(0)), 'b'},
      {"cachesize", "N", "frames (default: 3)",
       SetParsed(homework.cache_size, CountIn(1)), 'C'},
      {"seed", "N", "the seed of all random choices (default: 0)",
       SetParsed(seed, ParseInteger), 's'},
      {"notrace", nullptr, "print only the totals",
       SetTrue(homework.hides_steps), 'N'},
      {"compute", nullptr, "print the answers", SetTrue(homework.solves), 'c'},
  };
  PAGESIM_RETURN_IF_ERROR(ParseFlagsAlone(usage, {flags}, arguments));
  // Python drops the sign.
  homework.seed =
      seed < 0 ? 0 - static_cast<uint64_t>(seed) : static_cast<uint64_t>(seed);
  if (!file.empty()) {
    PAGESIM_ASSIGN_OR_RETURN(homework.pages, ReadAddressFile(file));
  }
  return DoOstepHomework(std::move(homework), Print);
}

}  // namespace pagesim
