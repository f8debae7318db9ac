// Turns the trace on standard input into the steps of plan.h, on standard
// output.

#include "bench/kernel/plan.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "host/byte_source.h"
#include "trace/load.h"

namespace pagesim {
namespace {

// Gives each page a place in one of two mappings. Pages that share a page table
// in the trace share one there, because MGLRU looks at a page's neighbours.
class Layout {
 public:
  // The flags of a step are left clear, but for kPlanIsFile.
  uint32_t Place(PageAddress address, bool is_file) {
    const uint64_t page = Number(address.page);
    // A page that has moved may still hold the address, and then another table
    // serves.
    for (uint32_t copy = 0;; ++copy) {
      const auto [table, is_new] = tables_.try_emplace(
          {address.process, page / kPlanTablePages, is_file, copy},
          sizes_[is_file]);
      if (is_new) sizes_[is_file] += kPlanTablePages;
      const auto place =
          static_cast<uint32_t>(table->second + page % kPlanTablePages)
              << kPlanPageShift |
          (is_file ? kPlanIsFile : 0);
      if (taken_.insert(place).second) return place;
    }
  }

  void Release(uint32_t place) { taken_.erase(place); }

  const std::array<uint32_t, 2>& sizes() const { return sizes_; }

 private:
  absl::flat_hash_map<std::tuple<ProcessId, uint64_t, bool, uint32_t>, uint32_t>
      tables_;
  absl::flat_hash_set<uint32_t> taken_;
  std::array<uint32_t, 2> sizes_{};
};

// The guest only reads its file, so a file's page that is ever written becomes
// anonymous.
std::vector<bool> FilePages(const Trace& trace) {
  std::vector<bool> is_file(trace.pages().size());
  for (size_t page = 0; page < trace.events().backings.size(); ++page)
    is_file[page] = IsReadFromFile(trace.events().backings[page]);
  for (const Reference reference : trace.references()) {
    if (reference.is_write()) is_file[Index(reference.page())] = false;
  }
  return is_file;
}

std::vector<uint32_t> PlanOf(const Trace& trace) {
  const std::vector<bool> is_file = FilePages(trace);
  std::span<const EventLog::Entry> events = trace.events().entries;
  Layout layout;
  std::vector<uint32_t> places;  // By PageId.
  std::vector<uint32_t> plan(2);
  for (Position at = 0; at < trace.references().size(); ++at) {
    for (; !events.empty() && events[0].at == at; events = events.subspan(1)) {
      for (const PageId page : trace.events().FreedBy(events[0])) {
        plan.push_back(places[Index(page)] | kPlanFrees);
        layout.Release(places[Index(page)]);
      }
    }
    const size_t page = Index(trace.references()[at].page());
    if (page == places.size())
      places.push_back(layout.Place(trace.pages()[page], is_file[page]));
    plan.push_back(places[page]);
  }
  std::ranges::copy(layout.sizes(), plan.begin());
  return plan;
}

}  // namespace
}  // namespace pagesim

int main() {
  const auto loaded = pagesim::LoadTrace(pagesim::FromDescriptor(0), {});
  if (!loaded.ok()) {
    std::fprintf(stderr, "plan: %s\n", loaded.status().ToString().c_str());
    return 2;
  }
  const std::vector<uint32_t> plan = pagesim::PlanOf(loaded->trace);
  return std::fwrite(plan.data(), sizeof(plan[0]), plan.size(), stdout) ==
                 plan.size()
             ? 0
             : 2;
}
