#include "analysis/phases.h"

#include "base/containers/id_array.h"

namespace pagesim {

Phases Phases::Of(const Trace& trace, uint64_t frames, Position from) {
  const std::span<const Reference> references = trace.references();
  IdArray<PageId, uint64_t> last_phase(trace.pages().size());
  uint64_t phase = 1;
  uint64_t pages = 0;  // In this phase.
  trace.InStretches(from, references.size(), [&](Position at, Position end) {
    for (; at < end; ++at) {
      uint64_t& last = last_phase[references[at].page()];
      if (last != phase && pages++ == frames) {
        ++phase;
        pages = 1;
      }
      last = phase;
    }
  });
  return {frames, phase,
          static_cast<double>(references.size() - from) /
              static_cast<double>(phase)};
}

}  // namespace pagesim
