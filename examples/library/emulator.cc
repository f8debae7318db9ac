// An emulator that decodes ahead of what it executes, and lets pagesim choose
// which page to evict.

#include <array>
#include <cstdint>
#include <iostream>
#include <optional>

#include "pagesim/live.h"

namespace sim = pagesim::v1;

struct Instruction {
  uint64_t address;
  bool is_store = false;
};

constexpr std::array<Instruction, 7> kProgram = {{{0x1000, true},
                                                  {0x2008},
                                                  {0x3010},
                                                  {0x4000},
                                                  {0x1ff8},
                                                  {0x3018},
                                                  {0x2000}}};

int main() {
  absl::StatusOr<sim::LivePager> pager =
      sim::LivePager::Make({.policy = "lru", .frames = 3, .lookahead = 1});
  if (!pager.ok()) {
    std::cerr << pager.status().message() << '\n';
    return 2;
  }

  size_t decoded = 0;
  for (const Instruction& instruction : kProgram) {
    while (decoded < kProgram.size() && pager->WantsMore() &&
           pager->Announce(kProgram[decoded].address))
      ++decoded;

    const std::optional<sim::Outcome> outcome =
        pager->Access(instruction.address, instruction.is_store);
    if (!outcome) {
      std::cerr << "the program touches too many pages\n";
      return 2;
    }
    std::cout << std::hex << instruction.address
              << (outcome->is_hit ? ": hit in frame " : ": fault into frame ")
              << outcome->frame;
    for (const sim::Victim& victim : outcome->victims)
      std::cout << (victim.was_dirty ? ", writing back page "
                                     : ", evicting page ")
                << victim.page;
    std::cout << '\n';
  }
}
