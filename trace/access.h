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
#include "trace/call_stacks.h"
#include "trace/event.h"

namespace pagesim {

inline constexpr uint64_t kDefaultPageSize = 4096;

struct Access {
  // For a call, `page` holds the file above the page's place in that file.
  static constexpr int kFileShift = 40;
  static constexpr uint64_t kMostFilePages = uint64_t{1} << kFileShift;
  static constexpr size_t kMostFiles = (size_t{1} << (64 - kFileShift)) - 1;

  static constexpr int kStackBits = 29;

  static Access To(PageAddress address, bool is_write, bool overwrites) {
    if (address.is_mapped()) return {address.page, address.process, is_write};
    return {VirtualPage{uint64_t{Index(address.file)} << kFileShift |
                        Number(address.page)},
            address.process, is_write, /*is_by_call=*/true, overwrites};
  }

  VirtualPage page{};
  ProcessId process{};
  // These share a word, so that an access has 16 bytes.
  bool is_write : 1 = false;
  // A load or a store goes through a mapping, and the others are system calls
  // on a file. Route::overwrites explains those that overwrite.
  bool is_by_call : 1 = false;
  bool is_overwriting : 1 = false;
  uint32_t stack_id : kStackBits = 0;

  StackId stack() const { return StackId{stack_id}; }
  Access MadeIn(StackId other) const {
    Access made = *this;
    made.stack_id = Index(other) & ((1U << kStackBits) - 1);
    return made;
  }

  bool is_call() const { return is_by_call; }
  bool overwrites() const { return is_overwriting; }
  PageAddress address() const {
    if (!is_call()) return {page, process};
    return {VirtualPage{Number(page) % kMostFilePages}, process,
            static_cast<FileId>(Number(page) >> kFileShift)};
  }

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
  // The first is the name of FileId 1.
  std::vector<std::string> file_names = {};
  // In the same order, the most pages that each file had. Any that is missing
  // or too small is taken to end with its last page that is used.
  std::vector<uint64_t> file_pages = {};
  // What the recorder could not see, in sentences for the user.
  std::vector<std::string> warnings = {};
  bool has_failed = false;  // The program crashed, or its status was not 0.
  CallStacks stacks = {};
};

class AccessSink {
 public:
  virtual ~AccessSink() = default;
  virtual absl::Status Consume(std::span<const Access> accesses) = 0;
  // A stream that has events starts with one. Most sinks have no use for them.
  virtual absl::Status Apply(const Event& /*event*/) {
    return absl::OkStatus();
  }
  // How many more references than accesses it has made since the last call.
  // Where pages are shared, a write that copies makes two, and a read of the
  // page of zeros makes none.
  virtual int64_t TakeSurplus() { return 0; }
};

// For a reading that is only a trial.
class NoSink final : public AccessSink {
 public:
  absl::Status Consume(std::span<const Access> /*accesses*/) override {
    return absl::OkStatus();
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_ACCESS_H_
