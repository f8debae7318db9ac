// A page-replacement policy for pagesim. As it stands it is FIFO: evict the
// page that was loaded longest ago. Change it into your own.
//
//   pagesim explain --refs "1 2 3 1 4 1" --frames 3 --policy ./starter.cpp
//   pagesim grade starter.cpp --against fifo
//
// In place of fifo, name the policy that yours is meant to be.
//
// `pagesim new-policy --header` prints every hook and call that there is.

#include <cstdint>
#include <vector>

#include "pagesim_policy.h"

// Global variables are fine: each run gets its own.
static uint64_t loads = 0;
// For each frame, which load brought its page in.
static std::vector<uint64_t> loaded_at;

// Runs once, before the first reference. No other hook may allocate memory, as
// a growing std::list or std::map does, unless you give --allow-allocation.
static void start(pagesim_machine* sim) { loaded_at.resize(sim->frames); }

// A page has just been loaded into `frame`.
static void on_map(pagesim_machine* sim, int frame) {
  loaded_at[frame] = ++loads;
}

// Runs at every reference, hit or fault. FIFO does not care; LRU would.
static void on_access(pagesim_machine* sim, int frame, bool is_write) {}

// Memory is full, and a page must come in. Return the frame to empty.
static int choose_victim(pagesim_machine* sim) {
  int oldest = PAGESIM_NONE;
  for (int frame = 0; frame < sim->frames; ++frame) {
    // With --lookahead, keep the pages that are about to be used. There is
    // always at least one other.
    if (sim->in_window(sim, frame)) continue;
    if (oldest == PAGESIM_NONE || loaded_at[frame] < loaded_at[oldest])
      oldest = frame;
  }
  sim->because(sim, "loaded longest ago");
  return oldest;
}

// Optional: rows of your own in the table of `pagesim explain`.
static void show(pagesim_machine* sim) {
  for (int frame = 0; frame < sim->frames; ++frame)
    sim->show_value(sim, "loaded", frame, loaded_at[frame]);
}

// C++ needs the hooks in this order: .start, .map, .access, .tick,
// .choose_victim, .unmap, .finish, .show.
PAGESIM_POLICY(.start = start, .map = on_map, .access = on_access,
               .choose_victim = choose_victim, .show = show);
