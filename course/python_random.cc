#include "course/python_random.h"

#include <algorithm>
#include <array>
#include <vector>

namespace pagesim {
namespace {

// Python seeds its Mersenne Twister from the number's 32-bit words, by
// Matsumoto and Nishimura's scheme of 2002. The standard library lacks that
// one.
struct KeySeeding {
  using result_type = uint32_t;
  static constexpr uint32_t kWords = std::mt19937::state_size;

  template <typename Iterator>
  void generate(Iterator first,
                Iterator /*last*/) const {  // NOLINT: the standard names it.
    const auto folded = [](uint32_t word) { return word ^ word >> 30; };
    std::array<uint32_t, kWords> state = {19650218};
    for (uint32_t at = 1; at < kWords; ++at)
      state[at] = 1812433253 * folded(state[at - 1]) + at;
    uint32_t at = 1;
    const auto stir = [&](uint32_t factor, uint32_t addend) {
      state[at] = (state[at] ^ folded(state[at - 1]) * factor) + addend;
      if (++at < kWords) return;
      state[0] = state.back();
      at = 1;
    };
    const uint32_t length = seed >> 32 == 0 ? 1 : 2;
    for (uint32_t round = 0; round < kWords; ++round)
      stir(1664525, static_cast<uint32_t>(seed >> (32 * (round % length))) +
                        round % length);
    for (uint32_t round = 1; round < kWords; ++round) stir(1566083941, 0 - at);
    state[0] = 0x80000000;
    std::ranges::copy(state, first);
  }

  uint64_t seed;
};

}  // namespace

PythonRandom::PythonRandom(uint64_t seed) {
  KeySeeding seeding{seed};
  engine_.seed(seeding);
}

}  // namespace pagesim
