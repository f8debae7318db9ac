// A libFuzzer target for the readers that PAGESIM_FUZZ_FORMAT names, with
// commas between them. With none, it fuzzes detection, decompression and
// decoding.

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "absl/strings/str_split.h"
#include "tests/trace/reading.h"
#include "trace/detection/trial.h"
#include "trace/edge_list.h"

namespace {

void FuzzReader(const std::string& format, std::string bytes) {
  if (format == "edges") return pagesim::EdgeList::Parse(bytes).IgnoreError();
  const size_t size = bytes.size();
  pagesim::ReadOptions options = pagesim::As(format);
  // The length picks the flags, so that the samples serve as seeds unchanged.
  options.data_only = size % 3 == 0;
  options.ignore_size = size % 5 == 0;
  if (size % 7 == 0) options.page_size = uint64_t{1} << size % 64;
  if (size % 11 == 0) options.largest_page = pagesim::VirtualPage{0xfffff};
  if (size % 13 == 0) options.limit = 3;
  if (size % 4 == 0 &&
      (options.format == "load-store" || options.format == "csv"))
    options.columns.process = "3";
  if (size % 4 == 1 && options.format == "csv")
    options.columns.page = size % 8 == 1 ? "2" : "key";
  if (size % 4 == 2 && options.format == "csv") {
    options.columns = {"", "4", "5", "3", "2", "", size % 8 == 2 ? "1" : ""};
    options.address_unit = options.size_unit = size % 3 == 0 ? 512 : 1;
    if (size % 5 == 0) options.write_words = {"W"};
  }
  if (size % 17 == 0)
    options.radix = size % 2 == 0 ? 16 : 2 + static_cast<int>(size % 15);
  if (size % 19 == 0) options.skip_lines = 2;
  if (size % 23 == 0) options.page_size = 100;
  if (format == "jsonl" && size % 2 == 0) options.columns.page = "blocks";
  if (format == "match")
    options.match =
        size % 2 == 0 ? R"((?P<page>\w+)(?:/(?P<op>\w))?)"
                      : R"((?P<pid>\d+)\W+(?P<address>\w+)(?:,(?P<size>\d+))?)";
  if (options.format == "native") bytes = pagesim::Resealed(bytes);

  // Working out a refusal's offers takes far longer than parsing, so most texts
  // that fail are only parsed.
  options.limit = std::min<uint64_t>(options.limit, 5000);
  if (!format.empty() && pagesim::FindFormat(format).value()->is_text &&
      pagesim::TryReading(bytes, options) == 0 && size % 61 != 0)
    return;
  if (const std::string fault = pagesim::Inconsistency(bytes, options);
      !fault.empty()) {
    std::fprintf(stderr, "%s\n", fault.c_str());
    std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const char* formats = std::getenv("PAGESIM_FUZZ_FORMAT");
  for (const absl::string_view format :
       absl::StrSplit(formats != nullptr ? formats : "", ','))
    FuzzReader(std::string(format),
               {reinterpret_cast<const char*>(data), size});
  return 0;
}
