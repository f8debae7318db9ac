#include "trace/workloads/workload.h"

#include <algorithm>
#include <array>
#include <memory>

#include "trace/limits.h"
#include "trace/workloads/zipf.h"

namespace pagesim {
namespace {

constexpr double kHuge = 1e15;
constexpr Parameter kPages = {"pages", 1000, 1, kMostPages,
                              "pages to draw from"};
constexpr Parameter kWeight = {"weight", 1, 1, 1e6, "its share of a mix"};

// A workload from a function of the generator and of the references so far.
template <typename Next>
Workload OneByOne(uint64_t pages, Next next) {
  return {pages, [next, time = uint64_t{0}](Random& random,
                                            std::span<uint64_t> out) mutable {
            for (uint64_t& page : out) page = next(random, time++);
          }};
}

constexpr std::array kOnlyPages = {kPages, kWeight};

Workload Uniform(const Arguments& arguments, uint64_t /*length*/,
                 Random& /*random*/) {
  const uint64_t pages = arguments.Whole("pages");
  return OneByOne(pages, [=](Random& random, uint64_t /*time*/) {
    return random.Below(pages);
  });
}

Workload Loop(const Arguments& arguments, uint64_t /*length*/,
              Random& /*random*/) {
  const uint64_t pages = arguments.Whole("pages");
  return OneByOne(
      pages, [=](Random& /*random*/, uint64_t time) { return time % pages; });
}

constexpr std::array kZipf = {
    kPages, Parameter{"alpha", 0.9, 0, 10, "skew", false}, kWeight};

Workload Zipf(const Arguments& arguments, uint64_t /*length*/, Random& random) {
  const uint64_t pages = arguments.Whole("pages");
  const auto zipf =
      std::make_shared<ShuffledZipf>(pages, arguments.Real("alpha"), random);
  return {pages, [zipf](Random& source, std::span<uint64_t> out) {
            zipf->Fill(source, out);
          }};
}

constexpr std::array kScan = {
    Parameter{"repeat", 1, 1, kHuge, "references to each page"}, kWeight};

Workload Scan(const Arguments& arguments, uint64_t length, Random& /*random*/) {
  const uint64_t repeat = arguments.Whole("repeat");
  return OneByOne(
      (length - 1) / repeat + 1,
      [=](Random& /*random*/, uint64_t time) { return time / repeat; });
}

constexpr std::array kHotCold = {
    Parameter{"hot", 200, 1, kMostPages, "hot pages"},
    Parameter{"cold", 800, 1, kMostPages, "cold pages"},
    Parameter{"share", 0.8, 0, 1,
              "the fraction of references that go to hot pages", false},
    kWeight,
};

Workload HotCold(const Arguments& arguments, uint64_t /*length*/,
                 Random& /*random*/) {
  const uint64_t hot = arguments.Whole("hot");
  const uint64_t cold = arguments.Whole("cold");
  const double share = arguments.Real("share");
  return OneByOne(hot + cold, [=](Random& random, uint64_t /*time*/) {
    return random.Fraction() < share ? random.Below(hot)
                                     : hot + random.Below(cold);
  });
}

constexpr std::array kShifting = {
    kPages,
    Parameter{"size", 100, 1, kMostPages, "pages in a working set"},
    Parameter{"phase", 10000, 1, kHuge, "references between shifts"},
    Parameter{"shift", 50, 0, kMostPages, "pages that each shift replaces"},
    kWeight,
};

Workload Shifting(const Arguments& arguments, uint64_t /*length*/,
                  Random& /*random*/) {
  const uint64_t pages = arguments.Whole("pages");
  const uint64_t size = arguments.Whole("size");
  const uint64_t phase = arguments.Whole("phase");
  const uint64_t shift = arguments.Whole("shift");
  return OneByOne(pages, [=](Random& random, uint64_t time) {
    return (time / phase % pages * shift + random.Below(size)) % pages;
  });
}

constexpr std::array kMatrix = {
    Parameter{"rows", 1024, 1, 1e9, "how many the matrix has"},
    Parameter{"columns", 1024, 1, 1e9, "how many the matrix has"},
    Parameter{"per-page", 1024, 1, 1e9, "elements in a page"},
    kWeight,
};

template <bool kByRows>
Workload Matrix(const Arguments& arguments, uint64_t /*length*/,
                Random& /*random*/) {
  const uint64_t rows = arguments.Whole("rows");
  const uint64_t columns = arguments.Whole("columns");
  const uint64_t per_page = arguments.Whole("per-page");
  return OneByOne((rows * columns - 1) / per_page + 1, [=](Random& /*random*/,
                                                           uint64_t time) {
    const uint64_t step = time % (rows * columns);
    return (kByRows ? step : step % rows * columns + step / rows) / per_page;
  });
}

constexpr std::array kOnlyWeight = {kWeight};

constexpr std::array kWorkloads = {
    WorkloadKind{"uniform", "every page equally likely", kOnlyPages, Uniform},
    WorkloadKind{"zipf", "popularity falls as rank^-alpha; ranks are shuffled",
                 kZipf, Zipf},
    WorkloadKind{"loop", "the pages in order, again and again", kOnlyPages,
                 Loop},
    WorkloadKind{"scan", "new pages in order, never to return", kScan, Scan},
    WorkloadKind{"hot-cold", "most references go to a few pages", kHotCold,
                 HotCold},
    WorkloadKind{"shifting", "a working set that moves on", kShifting,
                 Shifting},
    WorkloadKind{"matrix-rows", "a row-major matrix, row by row", kMatrix,
                 Matrix<true>},
    WorkloadKind{"matrix-columns", "the same, column by column", kMatrix,
                 Matrix<false>},
    WorkloadKind{"walk", "a random walk on the undirected edges of --graph",
                 kOnlyWeight, nullptr, WalkOn},
    WorkloadKind{"markov", "a Markov chain on its directed, weighted edges",
                 kOnlyWeight, nullptr, MarkovChainOn},
};

}  // namespace

std::span<const WorkloadKind> AllWorkloads() { return kWorkloads; }

}  // namespace pagesim
