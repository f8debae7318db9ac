// A page-replacement policy for pagesim. As it stands it is FIFO: evict the
// page that was loaded longest ago. Change it into your own.
//
//   pagesim explain --refs "1 2 3 1 4 1" --frames 3 --policy ./starter.c
//   pagesim grade starter.c --against fifo
//
// In place of fifo, name the policy that yours is meant to be.
//
// `pagesim new-policy --header` prints every hook and call that there is.

#include "pagesim_policy.h"

// Global variables are fine: each run gets its own.
static uint64_t loads = 0;
static uint64_t* loaded_at;  // For each frame, which load brought its page in.

// Runs once, before the first reference. No other hook may allocate memory,
// unless you give --allow-allocation.
static void start(pagesim_machine* sim) {
  loaded_at = sim->allocate(sim, sim->frames, sizeof(uint64_t));
}

// A page has just been loaded into `frame`.
static void map(pagesim_machine* sim, int frame) { loaded_at[frame] = ++loads; }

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

// There are also .tick, .unmap and .finish.
PAGESIM_POLICY(.start = start, .map = map, .access = on_access,
               .choose_victim = choose_victim, .show = show);
