// What the papers prove about competitive ratios.

#ifndef PAGESIM_THEORY_BOUNDS_BOUNDS_H_
#define PAGESIM_THEORY_BOUNDS_BOUNDS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "prefetch/lookahead.h"

namespace pagesim {

struct Bound {
  static constexpr const char* kDeterministic = "any deterministic";
  static constexpr const char* kRandomised = "any randomised";
  static constexpr const char* kAgainstStatic = "against the static optimum";

  // An upper bound is for one algorithm: by its name here, if it can be run. A
  // lower bound is for a class of them, each on its own worst input.
  enum class Kind : uint8_t { kUpper, kUpperUnmeasured, kLower };

  Kind kind;
  std::string subject;
  double value;
  std::string formula;
  std::string source;
  std::string conditions = {};
  bool is_of_access_time = false;
};

struct PagingSetting {
  uint64_t frames;      // k
  uint64_t opt_frames;  // h, at most k.
  Lookahead lookahead;
  std::optional<uint64_t> length = {};      // m
  std::optional<double> miss_penalty = {};  // s
  std::optional<double> phase_length = {};  // L, as in analysis/phases.h.
};

std::vector<Bound> PagingBounds(const PagingSetting& setting);

// 1 + 1/2 + ... + 1/n.
double Harmonic(uint64_t n);

// Torng's cost. A page loaded ahead takes as long as one that faults.
inline double TotalAccessTime(uint64_t references, double loads,
                              double miss_penalty) {
  return static_cast<double>(references) + loads * miss_penalty;
}

// After a warm-up even opt may cost nothing, which then counts as 1.
inline double RatioOfCosts(double cost, double least) {
  return cost == least ? 1 : cost / (least > 0 ? least : 1);
}

}  // namespace pagesim

#endif  // PAGESIM_THEORY_BOUNDS_BOUNDS_H_
