// Learned successors (Joseph and Grunwald). A fixed, direct-mapped table holds,
// for a page, the pages that last came after it, the latest first. The guess is
// the present page's successors, then theirs, breadth first.

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/containers/id_array.h"
#include "prefetch/by_process.h"
#include "prefetch/predictor.h"

namespace pagesim {
namespace {

class Markov final : public Predictor {
 public:
  explicit Markov(const PredictorSetup& setup)
      : pages_(setup.pages),
        depth_(std::min<uint64_t>(
            setup.lookahead.size,
            std::min<uint64_t>(setup.arguments.Whole("depth"), pages_.size()))),
        row_size_(1 + setup.arguments.Whole("successors")),
        row_of_(pages_.size()),
        previous_(pages_, kNoPage),
        reached_in_(pages_.size()) {
    table_.resize(AssignRows(setup.arguments.Whole("entries")) * row_size_,
                  kNoPage);
    guess_.reserve(depth_);
    old_guess_.reserve(depth_);
  }

  std::span<const PageAddress> pages() const override { return pages_; }

  void Advance(PageId page, PredictedPages& predicted) override {
    if (std::exchange(present_, page) == page) return;
    const PageId previous =
        std::exchange(previous_[pages_[Index(page)].process], page);
    if (previous != kNoPage && previous != page) Learn(previous, page);
    guess_.swap(old_guess_);
    Guess();
    // In this order a page that is in both guesses never leaves the queue.
    for (const PageId next : guess_) predicted.Add(next);
    for (const PageId next : old_guess_) predicted.Remove(next);
  }

  void InOrder(absl::FunctionRef<bool(PageId)> visit) const override {
    for (const PageId page : guess_) {
      if (!visit(page)) return;
    }
  }

 private:
  // Hashes each page to one of `entries` rows. Only the rows that some page
  // maps to are stored, and it returns how many those are.
  size_t AssignRows(uint64_t entries) {
    constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    absl::flat_hash_map<uint32_t, uint32_t> stored;
    for (uint32_t page = 0; page < pages_.size(); ++page) {
      const auto [number, process, file] = pages_[page];
      const uint64_t hash =
          (Number(number) + Index(process) * kGoldenRatio) * kGoldenRatio >> 32;
      row_of_[PageId{page}] =
          stored
              .try_emplace(static_cast<uint32_t>(hash * entries >> 32),
                           static_cast<uint32_t>(stored.size()))
              .first->second;
    }
    return stored.size();
  }

  // The page that owns the row, then its successors.
  std::span<PageId> RowFor(PageId page) {
    return std::span(table_).subspan(row_of_[page] * row_size_, row_size_);
  }

  void Learn(PageId page, PageId next) {
    const std::span<PageId> row = RowFor(page);
    if (row[0] != page) {
      std::ranges::fill(row, kNoPage);
      row[0] = page;
    }
    const auto old_place = std::find(row.begin() + 1, row.end() - 1, next);
    std::shift_right(row.begin() + 1, old_place + 1, 1);
    row[1] = next;
  }

  void Guess() {
    guess_.clear();
    reached_in_[present_] = ++guesses_;
    AddSuccessors(present_);
    for (size_t i = 0; i < guess_.size() && guess_.size() < depth_; ++i)
      AddSuccessors(guess_[i]);
  }

  void AddSuccessors(PageId page) {
    const std::span<const PageId> row = RowFor(page);
    if (row[0] != page) return;
    for (const PageId next : row.subspan(1)) {
      if (next == kNoPage || guess_.size() == depth_) return;
      if (std::exchange(reached_in_[next], guesses_) != guesses_)
        guess_.push_back(next);
    }
  }

  std::span<const PageAddress> pages_;
  size_t depth_;
  size_t row_size_;
  IdArray<PageId, uint32_t> row_of_;
  LargeVector<PageId> table_;
  ByProcess<PageId> previous_;
  PageId present_ = kNoPage;
  std::vector<PageId> guess_;
  std::vector<PageId> old_guess_;
  IdArray<PageId, uint64_t> reached_in_;  // The last guess that held the page.
  uint64_t guesses_ = 0;
};

constexpr Parameter kMarkovParameters[] = {
    {"entries", 65536, 1, 1 << 24, "pages that the table has room for"},
    {"successors", 2, 1, 16, "how many successors are kept for each page"},
    {"depth", 64, 1, 65536,
     "the most pages in a guess, whatever the lookahead"},
};

}  // namespace

extern const PredictorInfo kMarkov = {
    .name = "markov",
    .summary = "Follows the successors that each page has had before.",
    .parameters = kMarkovParameters,
    .make = [](const PredictorSetup& setup) -> MadePredictor {
      return std::make_unique<Markov>(setup);
    },
};

}  // namespace pagesim
