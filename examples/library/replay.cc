// Replays a trace file, or else the textbook's string, under three policies.

#include <iostream>
#include <vector>

#include "pagesim/trace.h"

namespace sim = pagesim::v1;

int main(int argc, char** argv) {
  std::vector<sim::Access> textbook;
  for (const unsigned page : {7U, 0U, 1U, 2U, 0U, 3U, 0U, 4U, 2U, 3U,
                              0U, 3U, 2U, 1U, 2U, 0U, 1U, 7U, 0U, 1U})
    textbook.push_back({.page = page});
  const absl::StatusOr<sim::Trace> trace =
      argc > 1 ? sim::Trace::Load(argv[1]) : sim::Trace::Of(textbook);
  if (!trace.ok()) {
    std::cerr << trace.status().message() << '\n';
    return 2;
  }

  for (const char* policy : {"fifo", "lru", "opt"}) {
    const absl::StatusOr<sim::Counts> counts =
        trace->Run({.policy = policy, .frames = 3});
    if (!counts.ok()) {
      std::cerr << counts.status().message() << '\n';
      return 2;
    }
    std::cout << policy << ": " << counts->faults << " faults\n";
  }
}
