#include "trace/detection/doubts.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

bool NamesAreHex(const std::vector<std::string>& names) {
  constexpr size_t kShortestAddress = 5;
  return std::ranges::all_of(names, [](const std::string& name) {
    return name.size() >= kShortestAddress && ParseHex(name).ok();
  });
}

// Why the numbers look like addresses, or null. A scan also has distinct
// numbers, but they leave no gaps.
const char* SignOfAddresses(const Trace& trace, const Sample& sample,
                            bool is_list, const ReadOptions& options) {
  constexpr const char* kUncut = "--page-size does not cut page numbers";
  if (is_list && options.page_size) return kUncut;
  constexpr size_t kFewestPages = 8;
  const size_t pages = trace.pages().size();
  uint64_t least = UINT64_MAX;
  uint64_t most = 0;
  uint64_t bits = 0;
  for (const PageAddress& address : trace.pages()) {
    least = std::min(least, Number(address.page));
    most = std::max(most, Number(address.page));
    bits |= Number(address.page);
  }
  if (most < options.page_size.value_or(kDefaultPageSize) ||
      most - least < 2 * pages)
    return nullptr;
  if (is_list &&
      std::ranges::any_of(sample.statements, [](const std::string& line) {
        return IsZeroPadded(line) || absl::StartsWithIgnoreCase(line, "0x");
      }))
    return "they are written as addresses are";
  if (pages < kFewestPages) return nullptr;
  if (pages * 10 >= trace.references().size() * 9)
    return "nearly all are distinct";
  if (bits % 4 == 0) return "all are multiples of 4";
  return options.page_size ? kUncut : nullptr;
}

void NoteDoubtsOnAddresses(const Trace& trace, const Format& format,
                           const Sample& sample, const ReadOptions& options) {
  if (!sample.is_text || !options.format.empty() || options.NeedsTable())
    return;
  if (format.hex_token &&
      sample.HexAt(*format.hex_token, options.radix) != Sample::Hex::kYes)
    options.note(
        "the addresses have no letters, and were read as hexadecimal; if they "
        "are decimal, add --radix 10");
  if (trace.references().size() > 2 &&
      std::ranges::all_of(trace.pages(), [](const PageAddress& address) {
        return Number(address.page) == 0;
      }))
    options.note(
        "every address lies in page 0; if the numbers are pages, name their "
        "column with --column");
}

}  // namespace

void NoteDoubts(const Trace& trace, const Format& format, const Sample& sample,
                const ReadOptions& options) {
  if (trace.labels().from_addresses)
    return NoteDoubtsOnAddresses(trace, format, sample, options);
  if (format.flags_for_addresses == nullptr || options.format == "pages" ||
      options.text_keys)
    return;
  constexpr size_t kLongestUsualPage = 2;
  const std::string first = trace.NameOf(PageId{0});
  const std::vector<std::string>& names = trace.labels().page_names;
  if (trace.references().size() == 1 && options.limit > 1 &&
      first.size() > kLongestUsualPage && options.match.empty() &&
      !options.page_size) {
    options.note(
        "this is one reference to one page; if each character is a page, put "
        "spaces between them, or give --match '(?P<page>\\w)'");
  } else if (!names.empty()) {
    if (NamesAreHex(names))
      options.note(absl::StrCat(
          "the names look like hexadecimal addresses; if they are, use ",
          format.flags_for_addresses, " --radix 16"));
  } else if (const char* sign = SignOfAddresses(
                 trace, sample, !format.takes.columns, options)) {
    options.note(absl::StrCat(
        "each number was read as a page, but ", sign,
        "; if they are addresses, use ", format.flags_for_addresses,
        options.radix == 0 ? ", with --radix 16 for hex without 0x" : ""));
  }
}

}  // namespace pagesim
