// Three structures: one that is hot, one that is scanned once, and one that is
// probed at random. An argument says how the probing is reached.

#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define APART __attribute__((noinline))

enum { kHot = 1 << 20, kScanned = 2 << 20, kProbed = 16 << 20 };

static char* hot;
static char* scanned;
static char* probed;
static jmp_buf escape;

APART static void MakeHot(void) { hot = memset(malloc(kHot), 1, kHot); }
APART static void MakeScanned(void) {
  scanned = memset(malloc(kScanned), 1, kScanned);
}
APART static void MakeProbed(void) {
  probed = malloc(kProbed);
  for (int at = 0; at < kProbed; at += 4096) probed[at] = 1;
}

APART static void Scan(void) {
  for (int at = 0; at < kScanned; at += 64)
    hot[0] = (char)(hot[0] ^ scanned[at]);
}
APART static void UseHot(int turn) { ++hot[turn % 256 * 4096L]; }

static inline void Probe(unsigned random) { ++probed[random % kProbed]; }

APART static void* Work(void* unused) {
  unsigned long random = 1;
  for (int turn = 0; turn < 40000; ++turn) {
    random = random * 6364136223846793005 + 1442695040888963407;
    UseHot(turn);
    Probe(random >> 33);
  }
  return unused;
}

// At the bottom it works, or else jumps out.
APART static void Descend(int depth, int jumps) {
  if (depth > 0) {
    Descend(depth - 1, jumps);
  } else if (jumps) {
    longjmp(escape, 1);
  } else {
    Work(NULL);
  }
  ++hot[0];
}

int main(int argc, char** argv) {
  const char* const way = argc > 1 ? argv[1] : "";
  MakeHot();
  MakeScanned();
  MakeProbed();
  Scan();
  if (strcmp(way, "thread") == 0) {
    pthread_t thread;
    pthread_create(&thread, NULL, Work, NULL);
    pthread_join(thread, NULL);
  } else if (strcmp(way, "fork") == 0 && fork() != 0) {
    wait(NULL);
  } else if (strcmp(way, "recursion") == 0) {
    Descend(5000, 0);
  } else {
    if (strcmp(way, "longjmp") == 0) {
      if (setjmp(escape) == 0) Descend(10, 1);
    }
    Work(NULL);
  }
  return 0;
}
