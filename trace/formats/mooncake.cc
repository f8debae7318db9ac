// Requests to a language model's prefix cache, as Mooncake and Bailian publish
// them. Each line's hash_ids is a chain of blocks from the start of a prompt.

#include <algorithm>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/format.h"
#include "trace/tables/json_row.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace mooncake {

constexpr const char* kChainKey = "hash_ids";
constexpr Remark kEmptyRequests = {"skipped ", "line", " with no hash_ids"};

class Reader {
 public:
  absl::Status Take(absl::string_view line, Emitter& out) {
    if (HoldsNoJson(line)) return absl::OkStatus();
    PAGESIM_RETURN_IF_ERROR(row_.Take(line));
    const std::vector<std::string>& ids = row_.ValuesOf(key_);
    if (ids.empty()) {
      out.tallies().Add(kEmptyRequests);
      return absl::OkStatus();
    }
    if (!row_.IsInArray(key_) || std::ranges::count(ids, "") > 0)
      return Error(kChainKey, " must be an array of ids, with no null");
    // A limit cuts the tail, as the chain is of no use without its start.
    const uint64_t wanted = out.options().limit - out.count();
    for (const std::string& id :
         std::span(ids).first(std::min<uint64_t>(ids.size(), wanted)))
      chain_.push_back(PageOf(id, chain_.empty() ? kNoParent : chain_.back()));
    // Backwards, so that LRU drops a chain from its tail.
    out.BeginRequest();
    for (; !chain_.empty(); chain_.pop_back())
      PAGESIM_RETURN_IF_ERROR(out.AddPage(chain_.back()));
    return absl::OkStatus();
  }

 private:
  static constexpr uint64_t kNoParent = UINT64_MAX;

  // A block is of use only after the same blocks, so its parent is a part of
  // what it is. Nearly every block is the next one to appear after its parent,
  // and those need no look-up.
  uint64_t PageOf(const std::string& id, uint64_t parent) {
    const uint64_t next = parent + 1;
    if (next < blocks_.size() && blocks_[next].first == parent &&
        blocks_[next].second == id)
      return next;
    if (next != blocks_.size()) {
      const auto [found, is_new] =
          branches_.try_emplace({parent, id}, blocks_.size());
      if (!is_new) return found->second;
    }
    blocks_.emplace_back(parent, id);
    return blocks_.size() - 1;
  }

  using Block = std::pair<uint64_t, std::string>;  // Its parent, and its id.

  JsonRow row_;
  size_t key_ = row_.PlaceOf(kChainKey);
  std::vector<uint64_t> chain_;
  std::deque<Block> blocks_;  // By page.
  absl::flat_hash_map<Block, uint64_t> branches_;
};

absl::Status Read(Input& input, Emitter& out) {
  Reader reader;
  return ForEachLine(
      input, out, [](absl::string_view /*line*/) { return false; },
      [&](const Line& line) { return reader.Take(line.text, out); });
}

Fit FitOfLines(const Sample& sample, const ReadOptions& options) {
  if (!StartsAsJson(sample) || options.NeedsTable()) return Fit::kNone;
  JsonRow row;
  for (const std::string& line : sample.lines) row.Take(line).IgnoreError();
  return std::ranges::count(row.keys(), kChainKey) > 0 ? Fit::kCertain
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
