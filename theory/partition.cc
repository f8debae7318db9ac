// The partitioning algorithm, from McGeoch and Sleator, "A Strongly Competitive
// Randomized Paging Algorithm" (1991). It was the first with the best possible
// ratio, H(k). online-min has the same ratio and is far quicker.
//
// The pages that an optimal algorithm must hold now form the *top*. The others
// that it might hold lie in groups 1 to m, the oldest first. Each level j has
// some tokens, each on a different page of the groups 1 to j. Memory is the top
// and the pages that have a token of level m.
//
// A page's tokens are always those of an unbroken run of levels, from its own
// group up. So each page need only know where its run ends.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/random.h"
#include "theory/algorithm.h"

namespace pagesim {
namespace {

class Partition {
 public:
  Partition(const Problem& problem, Ledger& ledger)
      : problem_(problem),
        ledger_(ledger),
        random_(problem.seed),
        is_in_top_(problem.pages) {}

  void Serve(Position now) {
    const PageId page = problem_.PageAt(now);
    if (is_in_top_[page] == 0) {
      const auto member = std::ranges::find(grouped_, page, &Member::page);
      if (member != grouped_.end()) {
        TakeFromGroup(member);
      } else if (!ledger_.HasRoomFor(page)) {
        StartGroup();
      }
      ForgetEmptyLevels();
      if (ledger_.Lacks(page)) ledger_.Load(page);
      is_in_top_[page] = 1;
      top_.push_back(page);
    }
    ledger_.Serve(now);
  }

 private:
  static constexpr size_t kResident = SIZE_MAX;

  // It has the tokens of the levels in [group, end).
  struct Member {
    PageId page;
    size_t group;
    size_t end;
  };

  // A uniformly chosen page among those that have a token of `level`.
  Member& DrawHolder(size_t level) {
    uint64_t others = random_.Below(tokens_[level]);
    return *std::ranges::find_if(grouped_, [&](const Member& member) {
      return member.group <= level && level < member.end && others-- == 0;
    });
  }

  // The top becomes the last group. One resident page gets no token.
  void StartGroup() {
    const size_t level = tokens_.size();
    for (const PageId page : std::exchange(top_, {})) {
      is_in_top_[page] = 0;
      grouped_.push_back({page, level, kResident});
    }
    tokens_.push_back(problem_.capacity);
    Member& victim = DrawHolder(level);
    victim.end = level;
    --tokens_[level];
    ledger_.Evict(victim.page);
  }

  // The page collects a token of each level from its group up, and they are
  // destroyed.
  void TakeFromGroup(std::vector<Member>::iterator member) {
    while (member->end != kResident) {
      Member& giver = DrawHolder(member->end);
      std::swap(member->end, giver.end);
      if (member->end == kResident) ledger_.Evict(giver.page);
    }
    for (size_t level = member->group; level < tokens_.size(); ++level)
      --tokens_[level];
    grouped_.erase(member);
  }

  // A level that has no token is forgotten, with all before it.
  void ForgetEmptyLevels() {
    const auto forgotten = static_cast<size_t>(
        tokens_.rend() - std::find(tokens_.rbegin(), tokens_.rend(), 0U));
    if (forgotten == 0) return;
    tokens_.erase(tokens_.begin(),
                  tokens_.begin() + static_cast<ptrdiff_t>(forgotten));
    std::erase_if(grouped_, [&](const Member& member) {
      return member.group < forgotten;
    });
    for (Member& member : grouped_) {
      member.group -= forgotten;
      if (member.end != kResident) member.end -= forgotten;
    }
  }

  const Problem& problem_;
  Ledger& ledger_;
  Random random_;
  std::vector<PageId> top_;
  IdArray<PageId, uint8_t> is_in_top_;
  std::vector<Member> grouped_;
  std::vector<uint64_t> tokens_;  // How many each level has.
};

}  // namespace

const Algorithm kPartition = {
    .name = "partition",
    .summary = "McGeoch and Sleator's randomised algorithm, with ratio H(k)",
    .is_randomised = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          Partition partition(problem, ledger);
          for (Position now = 0; now < problem.length(); ++now)
            partition.Serve(now);
          return absl::OkStatus();
        },
};

}  // namespace pagesim
