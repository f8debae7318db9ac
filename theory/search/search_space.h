// The states between which an offline algorithm moves.
//
// Serving a hit at once never hurts, nor does putting off a load until it
// serves a request. So a move loads the page of one waiting request, and then
// serves all that it can. The served requests to a page come before its
// unserved ones, so a state need name only the first that waits for each page.

#ifndef PAGESIM_THEORY_SEARCH_SEARCH_SPACE_H_
#define PAGESIM_THEORY_SEARCH_SEARCH_SPACE_H_

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "base/containers/id_array.h"
#include "base/ids.h"
#include "theory/problem.h"

namespace pagesim {

// Requests that are planned by themselves, up to `end`.
struct Stretch {
  Position begin;
  Position end;
  // What the one frame must hold afterwards, if anything.
  PageId finish = kNoPage;
};

using PageList = absl::InlinedVector<PageId, 4>;

struct SearchState {
  uint32_t front;                                 // The first unserved request.
  absl::InlinedVector<uint32_t, 4> waiting = {};  // In order, from `front`.
  PageList held = {};                             // The largest first.

  // Every move leads to a later state.
  friend bool operator<(const SearchState& a, const SearchState& b) {
    if (a.front != b.front) return a.front < b.front;
    if (a.waiting.size() != b.waiting.size())
      return a.waiting.size() > b.waiting.size();
    return std::tie(a.waiting, a.held) < std::tie(b.waiting, b.held);
  }
};

struct Move {
  Position request;
  PageList victims;
};

class SearchSpace {
 public:
  explicit SearchSpace(const Problem& problem);

  // `held` is in the one frame, unless it is kNoPage.
  SearchState Start(const Stretch& stretch, PageId held);

  // Visits the moves in a fixed order, until `visit` returns false or the steps
  // pass `most_steps`.
  void ForEachMove(const SearchState& state, uint64_t most_steps,
                   absl::FunctionRef<bool(const Move&)> visit);

  // With several frames and no metric, a page that is never requested again
  // leaves the state, and joins `retired` if that is given.
  SearchState After(const SearchState& state, const Move& move,
                    std::vector<PageId>* retired = nullptr);

  // The work so far. A move is one step, and a long one is more.
  uint64_t steps() const { return work_ / kWorkOfStep; }

 private:
  static constexpr uint64_t kWorkOfStep = 32;

  bool ChooseVictims(std::span<const PageId> others, uint64_t needed,
                     Move& move, uint64_t most_steps,
                     absl::FunctionRef<bool(const Move&)> visit);
  Position WindowEnd(Position front) const {
    return std::min(front + problem_.reorder, stretch_.end);
  }
  Position ServeHits(SearchState& state, Position end);

  const Problem& problem_;
  Stretch stretch_ = {};
  IdArray<PageId, uint32_t> last_request_;
  // The call of ServeHits that last found the page held or waiting.
  IdArray<PageId, uint64_t> known_in_;
  uint64_t calls_ = 0;
  uint64_t work_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_SEARCH_SEARCH_SPACE_H_
