// What a fault can be blamed on. Each *view* sorts the faults into *lines*.

#ifndef PAGESIM_ANALYSIS_BLAME_SUSPECTS_H_
#define PAGESIM_ANALYSIS_BLAME_SUSPECTS_H_

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "trace/trace.h"

namespace pagesim {

// By the file or region that holds the page, by the code that first touched
// the page, and by the code that faulted.
enum class BlameView : uint8_t { kRegion, kOwner, kCode };
inline constexpr std::array kBlameViewNames = {"region", "owner", "code"};

struct Suspects {
  static Suspects Of(const Trace& trace);

  std::vector<std::string> regions;  // Each is a line.
  std::vector<uint32_t> region_of;   // By PageId.
  std::vector<StackId> owner_of;     // By PageId. Empty if there are no stacks.
  // By StackId, the place that stands for the stack, which is its line in the
  // views of owners and of code.
  std::vector<uint32_t> place_of;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_BLAME_SUSPECTS_H_
