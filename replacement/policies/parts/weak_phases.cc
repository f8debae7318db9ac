#include "replacement/policies/parts/weak_phases.h"

#include <algorithm>

#include "base/check.h"

namespace pagesim {

WeakPhases::WeakPhases(size_t frames, uint64_t lookahead)
    // No trace is this long, and lengths then cannot overflow.
    : frames_(frames),
      lookahead_(std::min(lookahead, uint64_t{1} << 54)),
      best_(frames, std::vector<double>(frames + 1)) {
  PAGESIM_CHECK(frames <= kMostFrames);
  for (size_t phases = 1; phases < frames; ++phases) {
    for (size_t left = phases + 1; left <= frames; ++left) {
      for (size_t fresh = phases == 1 ? left - 1 : 1; fresh <= left - phases;
           ++fresh)
        best_[phases][left] =
            std::max(best_[phases][left], Gain(phases, left, fresh));
    }
  }
}

double WeakPhases::Gain(size_t phases, size_t left, size_t fresh) const {
  return static_cast<double>(fresh) / static_cast<double>(left) +
         best_[phases - 1][left - fresh];
}

std::vector<size_t> WeakPhases::FreshPages(size_t phases) const {
  // Of equal tuples the report takes the largest. Rounding must not part them.
  constexpr double kTie = 1e-13;
  std::vector<size_t> tuple;
  for (size_t left = frames_; phases > 0; --phases) {
    size_t fresh = left - phases;
    while (Gain(phases, left, fresh) < best_[phases][left] - kTie) --fresh;
    tuple.push_back(fresh);
    left -= fresh;
  }
  return tuple;
}

size_t WeakPhases::RandomRepeats(size_t old, size_t fresh) const {
  const size_t left = frames_ - old;
  return old <= lookahead_ ? 0 : ((old - lookahead_) * fresh + left - 1) / left;
}

uint64_t WeakPhases::Length(size_t phases) const {
  uint64_t length = phases * lookahead_ + frames_;
  size_t old = 0;
  for (const size_t fresh : FreshPages(phases)) {
    length += RandomRepeats(old, fresh);
    old += fresh;
  }
  return length;
}

size_t WeakPhases::MostWithin(uint64_t length) const {
  size_t phases = frames_ - 1;
  while (phases > 0 && Length(phases) > length) --phases;
  return phases;
}

size_t WeakPhases::FewestCovering(uint64_t length) const {
  for (size_t phases = 1; phases < frames_; ++phases) {
    if (Length(phases) >= length) return phases;
  }
  return frames_ - 1;
}

}  // namespace pagesim
