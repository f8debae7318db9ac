#include "theory/worst_case/worst_case.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_join.h"
#include "base/quantity.h"
#include "base/status.h"
#include "theory/model_run.h"
#include "theory/worst_case/cycle_ratio.h"
#include "theory/worst_case/policy_graph.h"

namespace pagesim {
namespace {

// A bit for each label.
using PageMask = uint32_t;

// The policy's graph, with the pages that an offline algorithm holds. The
// adversary plays that too, so the highest ratio is the one to the optimum.
class GameGraph {
 public:
  GameGraph(PolicyGraph& policy, const WorstCaseSearch& search)
      : policy_(policy), search_(search) {}

  static double BytesFor(double states, double pages) {
    return states * (64 + 12 * pages);
  }

  // False if it outgrows its memory.
  bool Build(ProgressPart progress) {
    for (size_t from = 0; from < states_.size(); ++from) {
      progress.Reach(from);
      const State state = states_[from];
      for (; grown_ <= state.node; ++grown_) policy_.Grow();
      const PolicyGraph::Node& node = policy_.node(state.node);
      const PageMask page = node.serves ? 1U << node.promise[0] : 0;
      if ((state.held & page) == page) {
        AddEdges(state.node, state.held, 0);
      } else if (static_cast<uint64_t>(std::popcount(state.held)) <
                 search_.opt_frames) {
        AddEdges(state.node, state.held | page, 1);
      } else {
        for (PageMask victims = VictimsOfMin(state.held, node.promise);
             victims != 0; victims &= victims - 1)
          AddEdges(state.node,
                   (state.held & ~(1U << std::countr_zero(victims))) | page, 1);
      }
      graph_.first_edge.push_back(static_cast<uint32_t>(graph_.edges.size()));
      if (bytes() > search_.memory_bytes || graph_.edges.size() > INT32_MAX)
        return false;
    }
    index_of_ = {};
    return true;
  }

  WorstCase Solve() const {
    const Cycle cycle = CycleOfHighestRatio(graph_);
    PAGESIM_CHECK(!cycle.edges.empty());
    std::vector<uint32_t> path;
    for (uint32_t state = graph_.SourceOf(cycle.edges[0]); state != 0;
         state = graph_.SourceOf(path.back()))
      path.push_back(states_[state].first_edge_in);
    std::ranges::reverse(path);

    WorstCase worst{.prefix = {}, .cycle = {}, .states = states_.size()};
    std::vector<uint32_t> pages(search_.pages);
    std::iota(pages.begin(), pages.end(), 0);
    Follow(path, pages, worst.prefix);
    // A turn may leave the pages in each other's roles.
    const std::vector<uint32_t> at_start = pages;
    while (worst.cycle.empty() || pages != at_start) {
      Follow(cycle.edges, pages, worst.cycle);
      worst.loads += static_cast<uint64_t>(cycle.loads);
      worst.opt_loads += static_cast<uint64_t>(cycle.opt_loads);
    }
    return worst;
  }

 private:
  struct State {
    uint32_t node;
    PageMask held;
    uint32_t first_edge_in;
  };

  // MIN evicts a page that is not promised, or else the one promised last.
  static PageMask VictimsOfMin(PageMask held, ShortList promise) {
    for (size_t place = 0; place < promise.size() && !std::has_single_bit(held);
         ++place)
      held &= ~(1U << promise[place]);
    return held;
  }

  void AddEdges(uint32_t node, PageMask held, uint8_t opt_loads) {
    uint8_t tag = 0;
    for (const PolicyGraph::Edge& edge : policy_.EdgesOf(node)) {
      PageMask renamed = 0;
      for (size_t label = 0; label < search_.pages; ++label)
        renamed |= (held >> label & 1) << edge.labels[label];
      const auto [entry, is_new] =
          index_of_.try_emplace({edge.to, renamed}, states_.size());
      if (is_new)
        states_.push_back(
            {edge.to, renamed, static_cast<uint32_t>(graph_.edges.size())});
      graph_.edges.push_back(
          {entry->second, policy_.node(node).loads, opt_loads, tag++});
    }
  }

  // Adds the requests on `edges`. `pages` names each label, and is kept
  // current.
  void Follow(const std::vector<uint32_t>& edges, std::vector<uint32_t>& pages,
              std::vector<uint32_t>& requests) const {
    for (const uint32_t edge : edges) {
      const uint32_t node = states_[graph_.SourceOf(edge)].node;
      if (policy_.node(node).serves)
        requests.push_back(pages[policy_.node(node).promise[0]]);
      const ShortList labels =
          policy_.EdgesOf(node)[graph_.edges[edge].tag].labels;
      const std::vector<uint32_t> before = pages;
      for (size_t label = 0; label < pages.size(); ++label)
        pages[labels[label]] = before[label];
    }
  }

  size_t bytes() const {
    constexpr size_t kForAKey = 13;
    return policy_.bytes() + index_of_.capacity() * kForAKey +
           states_.capacity() * (sizeof(State) + sizeof(uint32_t)) +
           graph_.edges.capacity() * sizeof(CostGraph::Edge);
  }

  PolicyGraph& policy_;
  const WorstCaseSearch& search_;
  size_t grown_ = 0;
  CostGraph graph_;
  std::vector<State> states_ = {{0, 0, 0}};
  absl::flat_hash_map<std::pair<uint32_t, PageMask>, uint32_t> index_of_;
};

absl::Status CheckSearchable(const PolicyChoice& policy) {
  if (!IsPagingPolicy(policy))
    return Error(policy.arguments.label(), " is not a paging policy");
  if (policy.info->has_finite_state) return absl::OkStatus();
  std::vector<const char*> names;
  for (const PolicyInfo* info : AllPolicies()) {
    if (info->has_finite_state) names.push_back(info->name);
  }
  return Error(policy.arguments.label(),
               policy.info->is_randomised ? " is randomised"
               : policy.info->sees == Sees::kFuture
                   ? " sees the future"
                   : " has unbounded state, or state that it does not show",
               "; worst-case takes ", absl::StrJoin(names, ", "));
}

absl::Status CheckSearch(const WorstCaseSearch& search) {
  const auto& [run, pages, opt_frames, memory_bytes] = search;
  PAGESIM_RETURN_IF_ERROR(CheckSearchable(run.policy));
  PAGESIM_RETURN_IF_ERROR(run.Validate());
  if (opt_frames > run.frames)
    return Error("--opt-frames must be at most --frames");
  if (pages <= run.frames)
    return Error("--pages must be more than --frames, or nothing is evicted");
  if (pages > ShortList::kMost ||
      PolicyGraph::PromiseLength(run.lookahead, pages) > ShortList::kMost)
    return Error("the search is limited to ", ShortList::kMost,
                 " pages, and to a window of as many");
  if (!run.lookahead.depends_on_memory()) return absl::OkStatus();
  if (run.lookahead.model == LookaheadModel::kResource)
    return Error(
        "a resource window depends on more than the order of first requests, "
        "so the search cannot cover it");
  if (run.policy.info->window != WindowUse::kSlides)
    return Error(
        "with natural lookahead the search takes no policy that works in "
        "blocks");
  return absl::OkStatus();
}

// The promises alone, for one state of the policy. This refuses a hopeless
// search before it starts.
double FewestStates(const WorstCaseSearch& search) {
  const auto pages = static_cast<double>(search.pages);
  const bool is_weak = search.run.lookahead.model == LookaheadModel::kWeak;
  double promises = 1;
  for (size_t place =
           PolicyGraph::PromiseLength(search.run.lookahead, search.pages);
       place-- > 0;)
    promises *= is_weak ? pages : pages - static_cast<double>(place);
  // The pages that are not in memory may be alike.
  return promises /
         std::tgamma(pages - static_cast<double>(search.run.frames) + 1);
}

// Numbers the pages as they first appear, and starts the cycle as early as it
// can.
void Tidy(WorstCase& worst) {
  while (!worst.prefix.empty() && worst.prefix.back() == worst.cycle.back()) {
    worst.prefix.pop_back();
    std::ranges::rotate(worst.cycle, worst.cycle.end() - 1);
  }
  absl::flat_hash_map<uint32_t, uint32_t> names;
  for (std::vector<uint32_t>* part : {&worst.prefix, &worst.cycle}) {
    for (uint32_t& page : *part)
      page = names.try_emplace(page, names.size()).first->second;
  }
}

}  // namespace

absl::StatusOr<WorstCase> FindWorstCase(const WorstCaseSearch& search,
                                        Progress* progress) {
  PAGESIM_RETURN_IF_ERROR(CheckSearch(search));
  const auto limit = static_cast<double>(search.memory_bytes);
  PolicyGraph policy(search.run, search.pages);
  GameGraph game(policy, search);
  if (GameGraph::BytesFor(FewestStates(search),
                          static_cast<double>(search.pages)) > limit ||
      !game.Build(ProgressPart(progress)))
    return Error(
        "the search for ", search.run.policy.arguments.label(),
        " needs more than its memory limit of ", FormatBytes(limit),
        "; raise --memory-limit, or lower --frames, --lookahead or --pages");
  WorstCase worst = game.Solve();
  Tidy(worst);
  return worst;
}

}  // namespace pagesim
