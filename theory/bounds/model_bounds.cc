#include "theory/bounds/model_bounds.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"

namespace pagesim {
namespace {

using enum Bound::Kind;

constexpr const char* kWithSizes =
    "with sizes, if k is the memory over the smallest size, unrounded";

double Real(uint64_t count) { return static_cast<double>(count); }

std::string Feder(int theorem) {
  return absl::StrCat("Feder et al., Theorem ", theorem);
}

void AddForOneFrame(uint64_t reorder, uint64_t lookahead, bool has_costs,
                    bool has_metric, std::vector<Bound>& bounds) {
  const double r = Real(reorder);
  const double l = Real(lookahead);
  if (!has_metric)
    bounds.push_back({kUpper, "greedy", 2, "2", Feder(2), "also with weights"});
  bounds.push_back(
      {kUpper, "shortest-path", 3, "3", Feder(6), "also on a metric"});
  if (const uint64_t groups = lookahead / (8 * reorder);
      groups > 0 && !has_costs)
    bounds.push_back({kUpper, "split-segments", 1 + 2 / Real(groups), "1+16r/l",
                      Feder(4), "l is rounded down to a multiple of 8r"});
  if (const uint64_t groups = lookahead / (6 * reorder - 4); groups > 0)
    bounds.push_back(
        {kUpper, "cheapest-cycles", 1 + 2 / Real(groups), "1+4(3r-2)/l",
         Feder(7),
         "also on a metric; l is rounded down to a multiple of 6r-4"});
  if (reorder < 2) return;
  if (lookahead <= reorder) {
    bounds.push_back({kLower, Bound::kDeterministic, 1.5, "1.5", Feder(3)});
    bounds.push_back({kLower, Bound::kRandomised, 1.25, "1.25", Feder(3)});
  } else if ((lookahead + reorder + 1) % (3 * reorder) == 0) {
    const char* when = "3r divides l+r+1";
    bounds.push_back({kLower, Bound::kDeterministic,
                      1 + 3 * r / (2 * (l + r + 1)), "1+3r/(2(l+r+1))",
                      Feder(5), when});
    bounds.push_back({kLower, Bound::kRandomised, 1 + 3 * r / (4 * (l + r + 1)),
                      "1+3r/(4(l+r+1))", Feder(5), when});
  }
}

void AddDeterministic(double k, double h, double r, double l,
                      bool has_lookahead, std::vector<Bound>& bounds) {
  const double plain = k / (k - h + 1);
  const double block = std::min(k, l);
  bounds.push_back({kUpper, "greedy-lru", plain + 2 * r / (k - h + r),
                    "k/(k-h+1)+2r/(k-h+r)", Feder(9)});
  if (!has_lookahead)
    bounds.push_back(
        {kUpper, "lru", (k + r) / (k - h + 1), "(k+r)/(k-h+1)", Feder(11)});
  bounds.insert(
      bounds.end(),
      {h == k
           ? Bound{kUpper, "modified-lru", k + 2 * std::ceil(r / block),
                   "k+2ceil(r/min(k,l))", Feder(12)}
           : Bound{kUpper, "modified-lru", plain + 2 * r / (k - h + block) + 2,
                   "k/(k-h+1)+2r/(k-h+min(k,l))+2", Feder(12)},
       {kLower, Bound::kDeterministic, plain, "k/(k-h+1)", Feder(8)},
       h == k
           ? Bound{kLower, Bound::kDeterministic, std::max({k, r / k, r / l}),
                   "max(k, r/k, r/l)", Feder(10), "in order"}
           : Bound{kLower, Bound::kDeterministic,
                   std::max({plain, r / (2 * (2 * k - h)), r / (k - h + l)}),
                   "max(k/(k-h+1), r/(2(2k-h)), r/(k-h+l))", Feder(10),
                   "in order"}});
}

void AddRandomised(uint64_t frames, double r, double l,
                   std::vector<Bound>& bounds) {
  const double k = Real(frames);
  const double harmonic = Harmonic(frames);
  bounds.insert(
      bounds.end(),
      {{kUpper, "window-marking", 4 * harmonic + 2, "4H(k)+2", Feder(15)},
       {kUpper, "modified-window-marking", 2 * harmonic + 2, "2H(k)+2",
        Feder(16)},
       {kUpper, "lookahead-only",
        4 * harmonic + 2 * std::ceil(r / std::min(k, l)),
        "4H(k)+2ceil(r/min(k,l))", Feder(18)},
       {kUpper, "no-lookahead-marking", 4 * harmonic + 9.011 * r / k + 7.011,
        "4H(k)+9.011r/k+7.011", Feder(19)},
       {kLower, Bound::kRandomised, harmonic, "H(k)", Feder(14)},
       {kLower, Bound::kRandomised, std::max(harmonic, r / k), "max(H(k), r/k)",
        Feder(17), "in order"}});
}

void AddStrongListBounds(double n, double l, std::vector<Bound>& bounds) {
  const double overlap = 2 * (l + 1) - n;
  const double gain =
      (overlap * overlap / 4 + overlap / 4 - (l + 1) * (l + 1) / 8) /
      ((l + 1) * n);
  const bool is_long = l >= std::floor(n / 2);
  bounds.insert(
      bounds.end(),
      {{kUpper, "frequency-count", 2 - 2 * (l + 2) / (3 * (2 * n - l)),
        "2-2(l+2)/(3(2n-l))", "report, Theorem 14", Bound::kAgainstStatic},
       {kUpper, "mtf-opt", is_long ? std::min(2.0, 2 - gain) : 2,
        is_long ? "min(2, 2-(d^2/4+d/4-(l+1)^2/8)/((l+1)n)), with d = 2(l+1)-n"
                : "2",
        "report, Theorem 16"},
       {kLower, Bound::kDeterministic, 2 - (l + 2) / (n + 1), "2-(l+2)/(n+1)",
        "report, Theorem 12"}});
}

void AddWeakListBounds(double n, double l, std::vector<Bound>& bounds) {
  const double m = l + 1;
  const double root = std::sqrt(m * m + m * (2 * n - 1) * (n - 1));
  const double share = m / (n * n);
  bounds.insert(
      bounds.end(),
      {{kUpper, "frequency-count",
        2 - (2 * (root - m) / ((n - 1) * (n - 1)) - 1 / (n - 1)) / 3,
        "2-(2(sqrt(m^2+m(2n-1)(n-1))-m)/(n-1)^2 -1/(n-1))/3, with m = l+1",
        "report, Theorem 15", Bound::kAgainstStatic},
       {kLower, Bound::kDeterministic,
        2 - 2 * std::sqrt(4 * share * share + 2 * share) + 4 * share,
        "2-2sqrt(4K^2+2K)+4K, with K = (l+1)/n^2", "report, Theorem 13",
        "as n grows with K fixed"}});
}

}  // namespace

std::vector<Bound> ReorderingBounds(const PagingSetting& setting,
                                    uint64_t reorder, bool has_costs,
                                    bool has_metric) {
  std::vector<Bound> bounds;
  if (setting.frames == 1)
    AddForOneFrame(reorder, setting.lookahead.size, has_costs, has_metric,
                   bounds);
  const double k = Real(setting.frames);
  const double h = Real(setting.opt_frames);
  // The first unserved request is always in sight.
  const double l = Real(std::max<uint64_t>(setting.lookahead.size, 1));
  if (!has_costs)
    AddDeterministic(k, h, Real(reorder), l, setting.lookahead.size > 0,
                     bounds);
  if (!has_costs && k > 1 && h == k)
    AddRandomised(setting.frames, Real(reorder), l, bounds);
  if (!has_metric)
    bounds.push_back(
        {kUpperUnmeasured, "greedy-lru", (k + 1) / (k - h + 1) + 2,
         "(k+1)/(k-h+1)+2", Feder(13),
         absl::StrCat("in the fault and bit models, ", kWithSizes)});
  return bounds;
}

std::vector<Bound> WeightBounds(const PagingSetting& setting) {
  const double k = Real(setting.frames);
  const double ratio = k / (k - Real(setting.opt_frames) + 1);
  std::vector<Bound> bounds;
  // Sparing the cheap pages of a window can force a dear one out at every turn,
  // so the upper bounds do not survive lookahead.
  if (setting.lookahead.size == 0) {
    bounds = {
        {kUpper, "balance", ratio, "k/(k-h+1)",
         "Chrobak et al., and Young; survey, section 6.1"},
        {kUpper, "landlord", ratio, "k/(k-h+1)", "Young; survey, section 6.2",
         absl::StrCat("k also ", kWithSizes)},
        {kUpperUnmeasured, "lru", k, "k", "Irani; survey, section 6.2",
         absl::StrCat("in the fault and bit models, ", kWithSizes)},
        {kLower, Bound::kDeterministic, ratio, "k/(k-h+1)",
         "Sleator and Tarjan; survey, section 2"}};
  } else if (setting.opt_frames == setting.frames &&
             !setting.lookahead.depends_on_memory()) {
    bounds.push_back({kLower, Bound::kDeterministic, k, "k",
                      "report, Theorem 17", "on k+l+1 pages or more"});
  }
  return bounds;
}

std::vector<Bound> SizeBounds(const SizeSetting& setting) {
  const double k = setting.memory_over_smallest;
  std::vector<Bound> bounds;
  if (setting.reorders) {
    if (!setting.has_own_costs)
      bounds.push_back({kUpper, "greedy-lru", k + 3, "k+3", Feder(13)});
  } else if (!setting.has_lookahead) {
    bounds.push_back(
        {kUpper, "landlord", k, "k", "Young; survey, section 6.2"});
    if (!setting.has_own_costs)
      bounds.push_back({kUpper, "lru", k, "k", "Irani; survey, section 6.2"});
  }
  return bounds;
}

Bound WeightedLowerBound(uint64_t frames, uint64_t lookahead, uint64_t pages) {
  return {kLower, Bound::kDeterministic,
          Real(std::min(frames, pages - 1 - lookahead)), "min(k, N-1-l)",
          "report, Theorem 17"};
}

std::vector<Bound> AccessGraphBounds(const PagingSetting& setting) {
  const double k = Real(setting.frames);
  std::vector<Bound> bounds = {
      {kUpper, "far", k, "k", "survey, Theorem 2",
       "as it is a marking algorithm"},
      {kUpperUnmeasured, "far", 2 + 4 * std::ceil(std::log2(2 * k)),
       "2+4ceil(log2(2k))", "survey, Theorem 10",
       "times the best ratio that any online algorithm has on the graph"},
      {kUpperUnmeasured, "dominating", 4, "4",
       "Lund et al.; survey, section 5.2",
       "times the loads of markov-opt, on a Markov chain"}};
  if (setting.lookahead.size == 0)
    bounds.push_back(
        {kUpper, "lru", k, "k", "survey, section 5.1",
         "never above FIFO's on the graph, and the best on a tree"});
  return bounds;
}

std::vector<Bound> ServerBounds(const PagingSetting& setting) {
  const double k = Real(setting.frames);
  std::vector<Bound> bounds = {{kUpper, "work-function", 2 * k - 1, "2k-1",
                                "Koutsoupias and Papadimitriou"}};
  if (setting.opt_frames == setting.frames &&
      !setting.lookahead.depends_on_memory())
    bounds.push_back({kLower, Bound::kDeterministic, k, "k",
                      "report, Corollary 1", "on a star of k+l+1 points"});
  return bounds;
}

std::vector<Bound> SharedCacheBounds(uint64_t frames, uint64_t processes) {
  const double harmonic = Harmonic(processes - 1);
  const char* source = "Barve et al.; survey, section 6.3";
  std::vector<Bound> bounds = {
      {kUpper, "lru-sp", 2 * Real(processes) + 2, "2P+2",
       "Cao et al.; survey, section 6.3"},
      {kUpper, "process-marking", 2 * harmonic + 2, "2H(P-1)+2", source}};
  if (processes > 1 && processes <= frames + 1)
    bounds.push_back(
        {kLower, Bound::kRandomised, harmonic, "H(P-1)", source, "P <= k+1"});
  return bounds;
}

std::vector<Bound> ListBounds(uint64_t items, Lookahead lookahead) {
  std::vector<Bound> bounds = {
      {kUpper, "mtf", 2, "2", "Sleator and Tarjan; report, section 5"}};
  if (lookahead.model == LookaheadModel::kWeak && lookahead.size > 0) {
    AddWeakListBounds(Real(items), Real(lookahead.size), bounds);
  } else if (lookahead.size < items) {
    AddStrongListBounds(Real(items), Real(lookahead.size), bounds);
  }
  return bounds;
}

}  // namespace pagesim
