#include "theory/work_function/servers.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/status.h"
#include "theory/algorithm.h"

namespace pagesim {
namespace {

absl::Status ServeByWorkFunction(const Problem& problem, Ledger& ledger) {
  std::vector<PageId> servers;
  // Until the first move, the references are for the starting pages, and leave
  // the work function as it starts.
  std::optional<WorkFunction> work;
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    const bool moves = ledger.Lacks(page) && !ledger.HasRoomFor(page);
    if (moves && !work) work.emplace(problem, servers);
    if (work) work->Request(page);
    if (work && moves) {
      const PageId server = work->ServerFor(page, servers);
      std::erase(servers, server);
      ledger.Evict(server);
    }
    if (ledger.Lacks(page)) ledger.Load(servers.emplace_back(page));
    ledger.Serve(now);
  }
  return absl::OkStatus();
}

}  // namespace

WorkFunction::WorkFunction(const Problem& problem,
                           const std::vector<PageId>& start)
    : problem_(problem),
      sets_(problem.pages, start.size()),
      work_(sets_.size(), INFINITY) {
  work_[sets_.NumberOf(start)] = 0;
  for (size_t set = 0; set < sets_.size(); ++set) WorkAtStart(set, start);
}

// The cheapest matching from the start. On a metric, a server that already
// stands on a page of the set may as well stay there.
double WorkFunction::WorkAtStart(size_t set, const std::vector<PageId>& start) {
  if (std::isfinite(work_[set])) return work_[set];
  const std::span<const PageId> members = sets_.Members(set);
  size_t place = 0;
  while (std::ranges::count(start, members[place]) > 0) ++place;
  for (const PageId origin : start) {
    if (std::ranges::binary_search(members, origin)) continue;
    WorkAtStart(sets_.Replacing(set, place, origin), start);
    work_[set] = std::min(work_[set], WorkVia(set, place, origin));
  }
  return work_[set];
}

void WorkFunction::Request(PageId page) {
  for (size_t set = 0; set < sets_.size(); ++set) {
    const std::span<const PageId> members = sets_.Members(set);
    if (std::ranges::binary_search(members, page)) continue;
    work_[set] = INFINITY;
    for (size_t place = 0; place < members.size(); ++place)
      work_[set] = std::min(work_[set], WorkVia(set, place, page));
  }
}

double WorkFunction::Least() const { return std::ranges::min(work_); }

PageId WorkFunction::ServerFor(PageId page,
                               const std::vector<PageId>& servers) const {
  const size_t set = sets_.NumberOf(servers);
  size_t best = 0;
  for (size_t place = 1; place < servers.size(); ++place) {
    if (WorkVia(set, place, page) < WorkVia(set, best, page)) best = place;
  }
  return sets_.Members(set)[best];
}

// Weighted pages are a star, but for half the cost of the first and last pages.
double WorkFunction::Distance(PageId from, PageId to) const {
  return problem_.metric != nullptr
             ? problem_.metric->Between(from, to)
             : (problem_.WeightOf(from) + problem_.WeightOf(to)) / 2;
}

double WorkFunction::WorkVia(size_t set, size_t place, PageId page) const {
  return work_[sets_.Replacing(set, place, page)] +
         Distance(sets_.Members(set)[place], page);
}

const Algorithm kWorkFunction = {
    .name = "work-function",
    .summary =
        "k servers on a small metric: makes the move that the optimum of the "
        "past would regret least",
    .check =
        [](const Problem& problem) {
          return At("work-function",
                    PageSets::CheckSize(problem.pages, problem.capacity,
                                        problem.search_steps));
        },
    .serve = ServeByWorkFunction,
};

}  // namespace pagesim
