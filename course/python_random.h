#ifndef PAGESIM_COURSE_PYTHON_RANDOM_H_
#define PAGESIM_COURSE_PYTHON_RANDOM_H_

#include <cstdint>
#include <random>

namespace pagesim {

// The sequence of Python's random.random() after random.seed(seed).
class PythonRandom {
 public:
  explicit PythonRandom(uint64_t seed);

  double Next() {
    const uint64_t high = engine_() >> 5;
    const uint64_t low = engine_() >> 6;
    return static_cast<double>(high << 26 | low) * 0x1p-53;
  }

  // int(bound * random.random())
  uint64_t Below(uint64_t bound) {
    return static_cast<uint64_t>(static_cast<double>(bound) * Next());
  }

 private:
  std::mt19937 engine_;
};

}  // namespace pagesim

#endif  // PAGESIM_COURSE_PYTHON_RANDOM_H_
