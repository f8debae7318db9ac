#ifndef PAGESIM_VM_LINUX_KERNEL_MODEL_H_
#define PAGESIM_VM_LINUX_KERNEL_MODEL_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// What Linux does besides choosing victims, as --kernel sets it.
struct KernelModel {
  static constexpr uint64_t kPageSize = 4096;

  // "debian", perhaps with parameters.
  static absl::StatusOr<KernelModel> Parse(absl::string_view spec);

  std::string label;
  // In pages.
  uint64_t read_ahead = 0;
  uint64_t fault_around = 0;
  uint64_t swap_read_ahead = 1;

  bool has_huge_pages = false;
  bool charges_kernel_memory = false;
  bool has_swap = true;
};

// What a run under such a model adds to its counts.
struct KernelCounts {
  uint64_t major_faults = 0;
  // The system calls that had to wait for a page of a file.
  uint64_t waiting_calls = 0;
  uint64_t huge_pages = 0;
  uint64_t kernel_pages = 0;       // Frames that the kernel's own memory takes.
  uint64_t most_pinned_pages = 0;  // At one time, among the program's own.
  bool is_killed = false;          // The run ended there, for lack of memory.

  uint64_t waits() const { return major_faults + waiting_calls; }

  friend bool operator==(const KernelCounts&, const KernelCounts&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_LINUX_KERNEL_MODEL_H_
