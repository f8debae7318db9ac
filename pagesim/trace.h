// Loading or building a trace, and replaying it.

#ifndef PAGESIM_PAGESIM_TRACE_H_
#define PAGESIM_PAGESIM_TRACE_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "pagesim/config.h"

namespace pagesim::v1 {

struct Access {
  uint64_t page = 0;  // An address divided by the page size.
  bool is_write = false;
};

struct LoadOptions {
  std::string format = {};  // Detected, if it is empty.
  // A power of two. 0 is a native trace's own, or else 4096.
  uint64_t page_size = 0;
  uint64_t limit = UINT64_MAX;
  // A CSV's column of pages or keys, if its name is unusual.
  std::string column = {};
};

struct RunOptions {
  uint64_t warmup = 0;
  bool mmu = true;
  uint32_t tlb_entries = 64;
  uint32_t tlb_ways = 4;  // It must divide the entries.
};

// It never changes. Copies share their data, and any threads may use it at
// once.
class Trace {
 public:
  // A file in any format of docs/traces.md. An error names the place and the
  // cause.
  static absl::StatusOr<Trace> Load(const std::string& path,
                                    const LoadOptions& options = {});

  // There must be at least one access.
  static absl::StatusOr<Trace> Of(std::span<const Access> accesses);

  uint64_t references() const;
  uint64_t pages() const;

  // `index` must be below references(). Pages with names are numbered as they
  // appear, and the access does not say which process made it.
  Access operator[](uint64_t index) const;

  absl::StatusOr<Counts> Run(const Config& config,
                             const RunOptions& options = {}) const;

 private:
  struct Data;

  explicit Trace(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

}  // namespace pagesim::v1

#endif  // PAGESIM_PAGESIM_TRACE_H_
