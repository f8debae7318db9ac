// The quantities of section 4.2 of Albers, "The Influence of Lookahead in
// Competitive On-Line Algorithms" (MPI-I-92-143): how best to deal k-1 fresh
// pages into h phases, against a randomised policy with weak lookahead l.

#ifndef PAGESIM_REPLACEMENT_POLICIES_PARTS_WEAK_PHASES_H_
#define PAGESIM_REPLACEMENT_POLICIES_PARTS_WEAK_PHASES_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pagesim {

class WeakPhases {
 public:
  // The table takes time cubic in the frames.
  static constexpr uint64_t kMostFrames = 256;

  WeakPhases(size_t frames, uint64_t lookahead);

  // Each takes an h from 1 to k-1. They are n_1 to n_h, f_max(h) and m(h, l).
  std::vector<size_t> FreshPages(size_t phases) const;
  double ExpectedFaults(size_t phases) const { return best_[phases][frames_]; }
  uint64_t Length(size_t phases) const;

  // How many of the `old` pages a phase repeats at random.
  size_t RandomRepeats(size_t old, size_t fresh) const;

  // The largest h with m(h, l) <= length, or 0.
  size_t MostWithin(uint64_t length) const;
  // The least h with m(h, l) >= length, or k-1.
  size_t FewestCovering(uint64_t length) const;

 private:
  double Gain(size_t phases, size_t left, size_t fresh) const;

  size_t frames_;
  uint64_t lookahead_;
  // By phases, and by pages not yet referenced.
  std::vector<std::vector<double>> best_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_PARTS_WEAK_PHASES_H_
