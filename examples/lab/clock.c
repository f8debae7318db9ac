// CLOCK. handout.md says what to do.

#include "pagesim_policy.h"

static int hand = 0;  // The next frame to look at.

// Memory is full, and a page must come in. Return the frame to empty.
static int choose_victim(pagesim_machine* sim) {
  // TODO (part 2): go round from the hand, and give each accessed page a second
  // chance.
  // TODO (part 3): pass over the frames that are in the window.
  return hand;
}

// Lets `pagesim explain` draw your hand.
static void show(pagesim_machine* sim) { sim->show_hand(sim, hand); }

PAGESIM_POLICY(.choose_victim = choose_victim, .show = show);
