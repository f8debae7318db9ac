#include "trace/detection/doubts.h"

#include <algorithm>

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
const char* SignOfAddresses(const Trace& trace, const ReadOptions& options) {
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
  if (pages < kFewestPages ||
      most < options.page_size.value_or(kDefaultPageSize) ||
      most - least < 2 * pages)
    return nullptr;
  if (pages * 10 >= trace.references().size() * 9)
    return "nearly all are distinct";
  if (bits % 4 == 0) return "all are multiples of 4";
  return options.page_size ? "--page-size does not cut page numbers" : nullptr;
}

}  // namespace

void NoteDoubts(const Trace& trace, const Format& format,
                const ReadOptions& options) {
  if (format.flags_for_addresses == nullptr || trace.labels().from_addresses ||
      options.format == "pages" || options.text_keys)
    return;
  constexpr size_t kLongestUsualPage = 3;
  const std::string first = trace.NameOf(PageId{0});
  const std::vector<std::string>& names = trace.labels().page_names;
  if (trace.references().size() == 1 && options.limit > 1 &&
      first.size() > kLongestUsualPage) {
    options.note(
        "this is one reference to one page; if each character is a page, put "
        "spaces between them");
  } else if (!names.empty()) {
    if (NamesAreHex(names))
      options.note(absl::StrCat(
          "the names look like hexadecimal addresses; if they are, use ",
          format.flags_for_addresses, " --radix 16"));
  } else if (const char* sign = SignOfAddresses(trace, options)) {
    options.note(absl::StrCat(
        "each number was read as a page, but ", sign,
        "; if they are addresses, use ", format.flags_for_addresses,
        options.radix == 0 ? ", with --radix 16 for hex without 0x" : ""));
  }
}

}  // namespace pagesim
