/* A policy as it was built against version 1 of the interface. It has its own
 * declarations, so that it cannot follow a change to the header. Never edit it.
 *
 * It is CLOCK with lookahead, and it checks each call against the others. */

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

struct sim {
  int frames, pages;
  uint64_t time;
  void* state;
  void* (*allocate)(struct sim*, size_t, size_t);
  bool (*accessed)(struct sim*, int);
  void (*clear_accessed)(struct sim*, int);
  bool (*dirty)(struct sim*, int);
  void (*write_back)(struct sim*, int);
  int (*page_in)(struct sim*, int);
  int (*frame_of)(struct sim*, int);
  uint64_t (*page_number)(struct sim*, int);
  bool (*in_window)(struct sim*, int);
  int (*upcoming)(struct sim*, uint64_t);
  int (*random)(struct sim*, int);
  void (*because)(struct sim*, const char*);
  void (*show_hand)(struct sim*, int);
  void (*show_value)(struct sim*, const char*, int, uint64_t);
};

struct tally {
  int hand, maps, writes, ticks, cleaned;
  uint64_t numbers, last_time;
};

static struct tally* tally_of(struct sim* sim) { return sim->state; }

static void start(struct sim* sim) {
  sim->state = sim->allocate(sim, 1, sizeof(struct tally));
}

static void map(struct sim* sim, int frame) {
  const int page = sim->page_in(sim, frame);
  assert(page < sim->pages && sim->frame_of(sim, page) == frame);
  tally_of(sim)->numbers += sim->page_number(sim, page);
  ++tally_of(sim)->maps;
}

static void touch(struct sim* sim, int frame, bool is_write) {
  assert(!is_write || sim->dirty(sim, frame));
  tally_of(sim)->writes += is_write;
  tally_of(sim)->last_time = sim->time;
}

static void tick(struct sim* sim) { ++tally_of(sim)->ticks; }

static int choose_victim(struct sim* sim) {
  assert(sim->random(sim, 1) == 0 && sim->upcoming(sim, 1000) == -1);
  for (;;) {
    const int frame = tally_of(sim)->hand;
    tally_of(sim)->hand = (frame + 1) % sim->frames;
    if (sim->in_window(sim, frame)) continue;
    if (!sim->accessed(sim, frame)) {
      sim->because(sim, "version one says so");
      return frame;
    }
    sim->clear_accessed(sim, frame);
  }
}

static void unmap(struct sim* sim, int frame) {
  tally_of(sim)->cleaned += sim->dirty(sim, frame);
  sim->write_back(sim, frame);
  assert(!sim->dirty(sim, frame));
}

static void finish(struct sim* sim) {
  const struct tally* tally = tally_of(sim);
  printf("maps %d numbers %d writes %d cleaned %d ticks %d\n", tally->maps,
         (int)tally->numbers, tally->writes, tally->cleaned, tally->ticks);
}

static void show(struct sim* sim) {
  sim->show_hand(sim, tally_of(sim)->hand);
  sim->show_value(sim, "stamp", 0, 4700 + tally_of(sim)->last_time);
}

struct hooks {
  void (*start)(struct sim*);
  void (*map)(struct sim*, int);
  void (*access)(struct sim*, int, bool);
  void (*tick)(struct sim*);
  int (*choose_victim)(struct sim*);
  void (*unmap)(struct sim*, int);
  void (*finish)(struct sim*);
  void (*show)(struct sim*);
};

const int pagesim_abi_version = 1;
const struct hooks pagesim_hooks = {start,         map,   touch,  tick,
                                    choose_victim, unmap, finish, show};
