// Requests to a language model's prefix cache, as Mooncake and Bailian publish
// them. Each line's hash_ids is a chain of blocks from the start of a prompt.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "trace/format.h"
#include "trace/tables/json_row.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace mooncake {

constexpr absl::string_view kChainKey = "hash_ids";
constexpr Remark kEmptyRequests = {"skipped ", "line", " with no hash_ids"};

class Reader {
 public:
  absl::Status Take(absl::string_view line, Emitter& out) {
    if (absl::StripAsciiWhitespace(line).empty()) return absl::OkStatus();
    PAGESIM_RETURN_IF_ERROR(row_.Take(line));
    const auto key = static_cast<size_t>(
        std::ranges::find(row_.keys(), kChainKey) - row_.keys().begin());
    if (key == row_.keys().size() || row_.ValuesOf(key).empty()) {
      out.tallies().Add(kEmptyRequests);
      return absl::OkStatus();
    }
    // A block is of use only after the same blocks, so its parent is a part of
    // what it is.
    chain_.clear();
    for (const std::string& id : row_.ValuesOf(key)) {
      const uint64_t parent = chain_.empty() ? UINT64_MAX : chain_.back();
      chain_.push_back(
          pages_.try_emplace({parent, id}, pages_.size()).first->second);
    }
    // Backwards, so that LRU drops a chain from its tail.
    out.BeginRequest();
    for (; !chain_.empty(); chain_.pop_back())
      PAGESIM_RETURN_IF_ERROR(out.AddPage(chain_.back()));
    return absl::OkStatus();
  }

 private:
  JsonRow row_;
  std::vector<uint64_t> chain_;
  absl::flat_hash_map<std::pair<uint64_t, std::string>, uint64_t> pages_;
};

absl::Status Read(Input& input, Emitter& out) {
  Reader reader;
  return ForEachLine(
      input, out, [](absl::string_view /*line*/) { return false; },
      [&](const Line& line) { return reader.Take(line.text, out); });
}

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  return StartsAsJson(sample) && !options.NeedsTable() &&
                 absl::StrContains(sample.bytes,
                                   absl::StrCat("\"", kChainKey, "\""))
             ? Fit::kCertain
             : Fit::kNone;
}

}  // namespace mooncake
}  // namespace

extern const Format kMooncakeFormat = {
    .name = "mooncake",
    .is_of_storage = true,
    .extras =
        "where each request starts, which prefix_hits and --lookahead-model "
        "requests need",
    .fit = mooncake::FitOfLines,
    .read = mooncake::Read,
};

}  // namespace pagesim
