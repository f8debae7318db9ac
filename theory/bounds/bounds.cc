#include "theory/bounds/bounds.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "replacement/policies/parts/weak_phases.h"

namespace pagesim {
namespace {

// An upper bound holds all the more against an optimum with fewer frames. A
// lower bound does not, and most are for equal memories only.
class PagingTheorems {
 public:
  explicit PagingTheorems(const PagingSetting& setting)
      : setting_(setting),
        k_(static_cast<double>(setting.frames)),
        h_(static_cast<double>(setting.opt_frames)),
        l_(static_cast<double>(setting.lookahead.size)) {}

  std::vector<Bound> All() && {
    const LookaheadModel model = setting_.lookahead.model;
    if (l_ == 0) {
      WithoutLookahead();
    } else if (model == LookaheadModel::kStrong) {
      Strong();
    } else if (model == LookaheadModel::kWeak) {
      Weak();
    } else {
      ByFaults();
    }
    if (setting_.miss_penalty) AccessTime(*setting_.miss_penalty);
    return std::move(bounds_);
  }

 private:
  using enum Bound::Kind;

  void Add(Bound bound) { bounds_.push_back(std::move(bound)); }
  void AddIfEqual(Bound bound) {
    if (h_ == k_) Add(std::move(bound));
  }

  void LowerWithoutLookahead(const char* conditions) {
    Add({kLower, Bound::kDeterministic, k_ / (k_ - h_ + 1), "k/(k-h+1)",
         "Sleator and Tarjan; survey, section 2", conditions});
    AddIfEqual({kLower, Bound::kRandomised, Harmonic(setting_.frames), "H(k)",
                "Fiat et al.; survey, section 4.4", conditions});
  }

  void WithoutLookahead() {
    for (const char* policy : {"lru", "fifo"})
      Add({kUpper, policy, k_ / (k_ - h_ + 1), "k/(k-h+1)",
           "Sleator and Tarjan; survey, section 2"});
    Add({kUpper, "flush-when-full", k_, "k", "survey, Theorem 2"});
    Add({kUpper, "marking", 2 * Harmonic(setting_.frames) - 1, "2H(k)-1",
         "Achlioptas et al.; survey, section 4.3"});
    Add({kUpper, "online-min", Harmonic(setting_.frames), "H(k)",
         "Achlioptas et al., and Brodal et al.; survey, section 4.3"});
    Add({kUpperUnmeasured, "partition", Harmonic(setting_.frames), "H(k)",
         "McGeoch and Sleator; survey, section 4.3"});
    Add({kUpper, "random", k_, "k", "survey, section 4.1"});
    if (setting_.frames % 2 == 0)
      Add({kUpper, "hybrid", k_, "k", "survey, Theorem 4",
           "the rows are equal"});
    LowerWithoutLookahead("");
    AddIfEqual({kLower, "any memoryless", k_, "k", "survey, Theorem 3"});
  }

  void Strong() {
    if (l_ > k_ - 2) return;
    const char* when = "l <= k-2";
    const double harmonic = Harmonic(setting_.frames - setting_.lookahead.size);
    Add({kUpper, "lru", k_ - l_, "k-l", "Albers, Theorem 1", when});
    Add({kUpper, "lru-blocked", k_ - l_ + 1, "k-l+1", "Albers, Theorem 2",
         when});
    Add({kUpper, "marking", 2 * harmonic, "2H(k-l)", "Albers, Theorem 4",
         when});
    Add({kUpper, "random-blocked", k_ - l_ + 1, "k-l+1", "Albers, Theorem 6",
         when});
    AddIfEqual({kLower, Bound::kDeterministic, k_ - l_, "k-l",
                "Albers, Theorem 3", when});
    AddIfEqual({kLower, Bound::kRandomised, harmonic, "H(k-l)",
                "Albers, Theorem 5", when});
  }

  void Weak() {
    LowerWithoutLookahead(
        "on traces of any length, by repeating each reference");
    if (!setting_.length) return;
    const uint64_t length = *setting_.length;
    const double blocks = std::ceil(static_cast<double>(length) / (l_ + 1));
    const std::string when =
        absl::StrCat("m = ", length, ", from a warm start");
    if (h_ != k_) return;
    Add({kUpper, "arbitrary-min", blocks, "ceil(m/(l+1))", "report, Theorem 8",
         when});
    Add({kLower, Bound::kDeterministic, std::min(k_, blocks),
         "min(k, ceil(m/(l+1)))", "report, Theorem 7", when});
    if (setting_.frames < 2 || setting_.frames > WeakPhases::kMostFrames)
      return;

    const WeakPhases phases(setting_.frames, setting_.lookahead.size);
    const size_t within = phases.MostWithin(length);
    const size_t covering = phases.FewestCovering(length);
    const auto f = [](size_t h) { return absl::StrCat("f(", h, ")"); };
    if (within > 0)
      Add({kLower, Bound::kRandomised, phases.ExpectedFaults(within) + 1,
           f(within) + "+1", "report, Theorem 10", when});
    if (length > phases.Length(setting_.frames - 1)) return;
    if (l_ >= k_ - 2) {
      Add({kUpper, "marker2-min", 2 * phases.ExpectedFaults(covering) + 4,
           "2" + f(covering) + "+4", "report, Theorem 11b",
           "l >= k-2, " + when});
    } else if (within > 0) {
      Add({kUpper, "marker2-static",
           4 * phases.ExpectedFaults(within) + 9 + 2 / k_,
           "4" + f(within) + "+9+2/k", "report, Theorem 11a",
           "l < k-2, " + when});
    }
  }

  // The survey prints k+a+l above the line, where a = k-h. With l = 0 that
  // would contradict Sleator and Tarjan, and the search of worst-case gives
  // k+l.
  void ByFaults() {
    const double ratio = (k_ + l_) / (k_ - h_ + l_ + 1);
    const char* formula = "(k+l)/(k-h+l+1)";
    const bool is_natural =
        setting_.lookahead.model == LookaheadModel::kNatural;
    Add({kUpper, "lru", ratio, formula, "Breslauer; survey, section 5.7"});
    Add({kLower, Bound::kDeterministic, ratio, formula,
         is_natural ? "Breslauer; survey, section 5.7"
                    : "Young; survey, section 5.7"});
    if (l_ < k_) {
      const char* source = "after Young; see docs/theorems.md";
      Add({kUpper, "lru-marking", std::max(2 * k_ / (k_ - h_ + l_ + 1), 2.0),
           "max(2k/(k-h+l+1), 2)", source, "l < k"});
      Add({kUpper, "marking", 2 * (std::log(k_ / l_) + 1), "2(ln(k/l)+1)",
           source, "l < k"});
    }
    if (is_natural) return;
    Add({kUpperUnmeasured, "Young's marking",
         std::max(2 * (2 * k_ - h_ + l_) / (k_ - h_ + l_ + 1), 2.0),
         "max(2(2k-h+l)/(k-h+l+1), 2)", "survey, Theorem 28"});
    if (l_ <= k_)
      Add({kUpperUnmeasured, "Young's randomised", 2 * (std::log(k_ / l_) + 1),
           "2(ln(k/l)+1)", "survey, section 5.7", "l <= k"});
    const double log = std::log((k_ + l_) / l_);
    const double least = log - std::log(log) - 2 / l_;
    if (log >= 1 && least > 1)
      AddIfEqual({kLower, Bound::kRandomised, least,
                  "x-ln(x)-2/l, with x = ln((k+l)/l)",
                  "Young; survey, section 5.7", "x >= 1"});
  }

  // `a` is the mean length of a phase over the miss penalty.
  void WithLocality(double a, const char* when) {
    for (const char* policy : {"lru", "flush-when-full"})
      Add({kUpper, policy, 1 + (k_ - 1) / (a + 1), "1+(k-1)/(L/s+1)",
           "survey, Theorem 22", when});
    const bool is_long = 2 * a >= k_;
    Add({kUpper, "marking",
         is_long ? 1 + k_ / (2 * a)
                 : 2 + 2 * (Harmonic(setting_.frames) -
                            Harmonic(static_cast<uint64_t>(2 * a))),
         is_long ? "1+ks/(2L)" : "2+2(H(k)-H(2L/s))", "survey, Theorem 23",
         when});
  }

  void AccessTime(double s) {
    const size_t first = bounds_.size();
    const char* when = "in total access time";
    if (l_ == 0) {
      const double ratio = k_ * (s + 1) / (k_ + s);
      for (const char* policy : {"lru", "flush-when-full"})
        Add({kUpper, policy, ratio, "k(s+1)/(k+s)", "survey, Theorem 20",
             when});
      AddIfEqual({kLower, Bound::kDeterministic, ratio, "k(s+1)/(k+s)",
                  "Torng; survey, section 5.6", when});
      if (s >= 1)
        Add({kUpper, "marking",
             2 * Harmonic(static_cast<uint64_t>(std::ceil(std::min(s, k_)))),
             "2H(min(s, k))", "survey, Theorem 21", when});
      if (setting_.phase_length && s > 0)
        WithLocality(*setting_.phase_length / s, when);
    } else if (setting_.lookahead.model == LookaheadModel::kWeak) {
      const bool is_long = l_ >= s * k_;
      Add({kUpper, "lru-phase",
           is_long ? 2 : std::min(2 + std::sqrt(2 * k_ * s / l_), s + 1),
           is_long ? "2, as l >= sk" : "min(2+sqrt(2ks/l), s+1)",
           "survey, Theorem 24", when});
    }
    for (size_t i = first; i < bounds_.size(); ++i)
      bounds_[i].is_of_access_time = true;
  }

  const PagingSetting& setting_;
  double k_;
  double h_;
  double l_;
  std::vector<Bound> bounds_;
};

}  // namespace

std::vector<Bound> PagingBounds(const PagingSetting& setting) {
  return PagingTheorems(setting).All();
}

double Harmonic(uint64_t n) {
  // Beyond this the series' next term is below 1e-13.
  constexpr uint64_t kMostSummed = 1'000'000;
  const auto real = static_cast<double>(n);
  if (n > kMostSummed)
    return std::log(real) + std::numbers::egamma + 1 / (2 * real);
  double sum = 0;
  for (; n > 0; --n) sum += 1 / static_cast<double>(n);
  return sum;
}

}  // namespace pagesim
