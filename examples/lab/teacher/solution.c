// CLOCK with lookahead: the lab's solution.

#include "pagesim_policy.h"

static int hand = 0;  // The next frame to look at.

static int choose_victim(pagesim_machine* sim) {
  for (;;) {
    const int frame = hand;
    hand = (hand + 1) % sim->frames;
    if (sim->in_window(sim, frame)) continue;
    if (!sim->accessed(sim, frame)) return frame;
    sim->clear_accessed(sim, frame);
  }
}

static void show(pagesim_machine* sim) { sim->show_hand(sim, hand); }

PAGESIM_POLICY(.choose_victim = choose_victim, .show = show);
