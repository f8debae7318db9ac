#ifndef PAGESIM_ANALYSIS_PHASES_H_
#define PAGESIM_ANALYSIS_PHASES_H_

#include <cstdint>

#include "trace/trace.h"

namespace pagesim {

// Torng's measure of locality. A trace falls into *phases*, each of which is
// the longest run that has no more distinct pages than there are frames.
struct Phases {
  // Of the references from `from` on, of which there must be one.
  static Phases Of(const Trace& trace, uint64_t frames, Position from = 0);

  uint64_t frames;
  uint64_t count;
  double mean_length;  // In references.
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PHASES_H_
