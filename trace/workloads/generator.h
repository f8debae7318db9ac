#ifndef PAGESIM_TRACE_WORKLOADS_GENERATOR_H_
#define PAGESIM_TRACE_WORKLOADS_GENERATOR_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "base/random.h"
#include "trace/access.h"
#include "trace/workloads/workload.h"

namespace pagesim {

struct Recipe {
  // Such as "zipf:pages=1M". Several are mixed, each on pages of its own.
  std::vector<std::string> workloads;
  uint64_t references = 100'000;
  double write_share = 0;
  // References that a mix takes from one workload in a row.
  uint64_t burst = 1;
  uint64_t first_page = 0;
  bool hashed = false;  // Scatter the page numbers over 64 bits.
  uint64_t seed = 1;
  std::optional<EdgeList> graph = {};
};

// Makes the trace of a recipe: the same one on every platform.
class Generator {
 public:
  static absl::StatusOr<Generator> Make(const Recipe& recipe);

  bool has_writes() const { return recipe_.write_share > 0; }
  TraceLabels labels() const;

  // No page is above this.
  VirtualPage largest_page() const {
    return VirtualPage{recipe_.hashed ? UINT64_MAX : last_page_};
  }

  absl::Status Run(AccessSink& sink, Progress* progress = nullptr) &&;

 private:
  struct Part {
    Workload workload;
    uint64_t first_page;
    uint64_t weight;
  };

  explicit Generator(const Recipe& recipe)
      : recipe_(recipe), random_(recipe.seed) {}

  Part& DrawPart();
  void FillPages(std::span<uint64_t> pages);

  Recipe recipe_;
  Random random_;
  std::vector<Part> parts_;
  uint64_t total_weight_ = 0;
  uint64_t last_page_ = 0;
  Part* current_ = nullptr;
  uint64_t left_in_burst_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_WORKLOADS_GENERATOR_H_
