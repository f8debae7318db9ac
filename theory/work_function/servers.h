// The work function algorithm for k servers, from Koutsoupias and
// Papadimitriou, "On the k-Server Conjecture" (1995). Each frame is a server
// that stands on a page, and a load moves one across the metric.
//
// The algorithm weighs two things: the distance that a server would move, and
// how well an optimal algorithm could have done, had it ended where the servers
// would then stand. Its ratio is at most 2k-1.

#ifndef PAGESIM_THEORY_WORK_FUNCTION_SERVERS_H_
#define PAGESIM_THEORY_WORK_FUNCTION_SERVERS_H_

#include <vector>

#include "theory/problem.h"
#include "theory/search/page_sets.h"

namespace pagesim {

// For each set of k pages, the least cost of serving the references so far and
// ending with the servers on those pages.
class WorkFunction {
 public:
  // The servers start on `start`, and the problem has more pages than those.
  WorkFunction(const Problem& problem, const std::vector<PageId>& start);

  void Request(PageId page);
  // The optimum so far.
  double Least() const;
  // The server that the algorithm moves to a page that has just been
  // referenced. A tie goes to the page that came first in the trace.
  PageId ServerFor(PageId page, const std::vector<PageId>& servers) const;

 private:
  double Distance(PageId from, PageId to) const;
  // The work of a set that lacks `page`, if its server at `place` went there
  // last.
  double WorkVia(size_t set, size_t place, PageId page) const;
  double WorkAtStart(size_t set, const std::vector<PageId>& start);

  const Problem& problem_;
  PageSets sets_;
  std::vector<double> work_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORK_FUNCTION_SERVERS_H_
