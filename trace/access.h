// A trace as a stream, before its pages are numbered. Readers and generators
// produce one; TraceBuilder and the writers consume one.

#ifndef PAGESIM_TRACE_ACCESS_H_
#define PAGESIM_TRACE_ACCESS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "base/ids.h"
#include "trace/event.h"

namespace pagesim {

inline constexpr uint64_t kDefaultPageSize = 4096;

struct Access {
  VirtualPage page{};
  ProcessId process{};
  bool is_write = false;

  friend bool operator==(const Access&, const Access&) = default;
};

// What the numbers in a stream of accesses stand for.
struct TraceLabels {
  uint64_t page_size = kDefaultPageSize;
  // If not, the trace gave pages, and suits any page size.
  bool from_addresses = false;
  // By virtual page. Empty where pages are numbers.
  std::vector<std::string> page_names;
  // By ProcessId. Empty where the trace names no processes.
  std::vector<std::string> process_names;
  // The file gave the sizes of its accesses. A saved trace does not keep this.
  bool from_sizes = false;
  // It is a trace of a disk or a cache, so every page exists before its first
  // use. A saved trace does not keep this.
  bool from_storage = false;
  // Unless 0, only the misses of an LRU of so many pages were kept, and results
  // are estimates. See lru_filter.h.
  uint64_t filter = 0;
};

class AccessSink {
 public:
  virtual ~AccessSink() = default;
  virtual absl::Status Consume(std::span<const Access> accesses) = 0;
  // A stream that has events starts with one. Most sinks have no use for them.
  virtual absl::Status Apply(const Event& /*event*/) {
    return absl::OkStatus();
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_ACCESS_H_
