#ifndef PAGESIM_ANALYSIS_RUN_LIST_H_
#define PAGESIM_ANALYSIS_RUN_LIST_H_

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "theory/model_run.h"

namespace pagesim {

// A list of runs that makes each when it is asked for, so that a million take
// little memory. Any thread may ask.
class RunList {
 public:
  RunList(size_t size, std::function<ModelRun(size_t)> make)
      : size_(size), make_(std::move(make)) {}

  static RunList Of(std::vector<ModelRun> runs) {
    const size_t size = runs.size();
    return {size, [all = std::move(runs)](size_t place) { return all[place]; }};
  }
  static RunList Of(std::span<const RunConfig> configs) {
    std::vector<ModelRun> runs;
    for (const RunConfig& config : configs) runs.push_back({config});
    return Of(std::move(runs));
  }

  size_t size() const { return size_; }
  ModelRun operator[](size_t place) const { return make_(place); }

  // The runs at these places of this list.
  RunList Only(std::vector<uint32_t> places) const {
    const size_t size = places.size();
    return {size, [make = make_, kept = std::move(places)](size_t place) {
              return make(kept[place]);
            }};
  }

 private:
  size_t size_;
  std::function<ModelRun(size_t)> make_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_RUN_LIST_H_
