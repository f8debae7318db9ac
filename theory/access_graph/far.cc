// FAR (Borodin, Irani, Raghavan and Schieber; section 5.1 of Irani's survey) is
// a marking algorithm. It marks the referenced page, and evicts the unmarked
// page that lies farthest from all marked ones in the access graph.
//
// A tie goes against the least recently used. If no graph is given, two pages
// are neighbours where one follows the other in the trace.

#include <queue>
#include <tuple>
#include <vector>

#include "theory/access_graph/distances.h"
#include "theory/algorithm.h"

namespace pagesim {
namespace {

class Far {
 public:
  Far(const Problem& problem, Ledger& ledger)
      : problem_(problem),
        ledger_(ledger),
        distances_(problem.graph != nullptr ? problem.graph->names.size()
                                            : problem.pages),
        last_use_(problem.pages) {
    if (problem.graph == nullptr) return;
    for (const EdgeList::Edge& edge : problem.graph->edges)
      distances_.Join(PageId{edge.from}, PageId{edge.to});
  }

  void LearnStepTo(Position at) {
    if (at > 0) distances_.Join(problem_.PageAt(at - 1), problem_.PageAt(at));
  }

  void Serve(Position now) {
    const PageId page = problem_.PageAt(now);
    const bool needs_frame = ledger_.Lacks(page) && !ledger_.HasRoomFor(page);
    if (needs_frame && marked_.size() == problem_.capacity) StartPhase();
    if (distances_.Of(page) > 0) marked_.push_back(page);
    distances_.Mark(page);
    if (needs_frame) {
      distances_.Spread([&] { return Farthest().distance; });
      ledger_.Evict(Farthest().page);
      unmarked_.pop();
    }
    if (ledger_.Lacks(page)) ledger_.Load(page);
    last_use_[page] = now;
    ledger_.Serve(now);
  }

 private:
  struct Candidate {
    uint32_t distance;  // As last seen. It may have fallen since.
    Position last_use;
    PageId page;

    friend bool operator<(const Candidate& a, const Candidate& b) {
      return std::tie(a.distance, b.last_use) <
             std::tie(b.distance, a.last_use);
    }
  };

  void StartPhase() {
    distances_.EraseMarks();
    unmarked_ = {};
    for (const PageId page : marked_)
      unmarked_.push({Distances::kFar, last_use_[page], page});
    marked_.clear();
  }

  // A page that has been marked sinks, as its distance is 0.
  Candidate Farthest() {
    while (true) {
      Candidate top = unmarked_.top();
      if (std::exchange(top.distance, distances_.Of(top.page)) == top.distance)
        return top;
      unmarked_.pop();
      unmarked_.push(top);
    }
  }

  const Problem& problem_;
  Ledger& ledger_;
  Distances distances_;
  IdArray<PageId, Position> last_use_;
  std::vector<PageId> marked_;
  std::priority_queue<Candidate> unmarked_;
};

}  // namespace

const Algorithm kFar = {
    .name = "far",
    .summary =
        "marking that evicts the page farthest from the marked ones, in "
        "--graph or in the graph of the whole trace",
    .is_offline = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          Far far(problem, ledger);
          for (Position at = 0;
               problem.graph == nullptr && at < problem.length(); ++at)
            far.LearnStepTo(at);
          for (Position now = 0; now < problem.length(); ++now) far.Serve(now);
          return absl::OkStatus();
        },
};

const Algorithm kOnlineFar = {
    .name = "far-online",
    .summary = "far, in the graph of the trace so far",
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          Problem without_graph = problem;
          without_graph.graph = nullptr;
          Far far(without_graph, ledger);
          for (Position now = 0; now < problem.length(); ++now) {
            far.LearnStepTo(now);
            far.Serve(now);
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
