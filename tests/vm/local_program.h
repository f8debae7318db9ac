// Traces that have locality, as those of real programs do.

#ifndef PAGESIM_TESTS_VM_LOCAL_PROGRAM_H_
#define PAGESIM_TESTS_VM_LOCAL_PROGRAM_H_

#include <array>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "base/random.h"
#include "tests/trace/reading.h"

namespace pagesim {

// Loops over a few pages at a time, which drift through 700. Between the loops
// come forks, calls on a file, and frees.
inline std::string LocalProgram(uint64_t seed, bool has_events) {
  Random random(seed);
  std::string text = has_events ? "p map 0-599\np map 600-699 shared f\n" : "";
  for (int loop = 0; loop < 260; ++loop) {
    const char* const process = !has_events                   ? ""
                                : loop > 150 && loop % 20 < 5 ? "q "
                                                              : "p ";
    std::vector<uint64_t> pages(1 + random.Below(loop % 7 == 0 ? 40 : 12));
    // Every sixteenth page is in the same set of the usual TLB.
    const uint64_t stride = loop % 9 == 0 ? 16 : 1 + random.Below(3);
    const uint64_t base = random.Below(random.Below(3) == 0 ? 700 : 60);
    for (uint64_t& page : pages)
      page = (base + stride * random.Below(30)) % 700;
    const bool writes = random.Below(2) == 0;
    for (uint64_t left = random.Below(700); left > 0; --left) {
      const uint64_t page = pages[random.Below(1 + random.Below(pages.size()))];
      const bool is_write = writes && random.Below(40) == 0;
      absl::StrAppend(
          &text,
          has_events
              ? absl::StrCat(process, is_write ? "write " : "read ", page)
              : absl::StrCat(page, is_write ? "w" : ""),
          "\n");
    }
    if (!has_events) continue;
    if (loop == 150) text += "p fork q\n";
    constexpr std::array kEvents = {"discard ", "free-lazily ", "read-file f ",
                                    "write-file f ", "msync "};
    if (const uint64_t first = random.Below(90); loop % 4 == 0)
      absl::StrAppend(&text, process, kEvents[random.Below(kEvents.size())],
                      first, "-", first + 5, "\n");
  }
  return text;
}

inline Trace OpenedAsByRun(const std::string& bytes,
                           uint64_t limit = UINT64_MAX) {
  ReadOptions options;
  options.may_stay_packed = true;
  options.limit = limit;
  return Loaded(bytes, options);
}

}  // namespace pagesim

#endif  // PAGESIM_TESTS_VM_LOCAL_PROGRAM_H_
