// Counts the visits of 200,000 users to a site. docs/blame.md finds out why it
// needs so much memory. With -DCOUNTS_APART, it has the change that is made
// there.

#include <stdio.h>
#include <stdlib.h>

enum { kUsers = 200000, kVisits = 500000 };

struct User {
  unsigned visits;
  char profile[252];
};

static struct User* users;

#ifdef COUNTS_APART
static unsigned visits[kUsers];
static unsigned* VisitsOf(size_t user) { return &visits[user]; }
#else
static unsigned* VisitsOf(size_t user) { return &users[user].visits; }
#endif

static void LoadUsers(void) {
  users = calloc(kUsers, sizeof(struct User));
  for (int user = 0; user < kUsers; ++user)
    snprintf(users[user].profile, sizeof(users->profile), "user %d", user);
}

static unsigned CountVisits(void) {
  unsigned most = 0;
  for (int visit = 0; visit < kVisits; ++visit) {
    const unsigned count = ++*VisitsOf((size_t)random() % kUsers);
    if (count > most) most = count;
  }
  return most;
}

int main(void) {
  LoadUsers();
  printf("the keenest user made %u visits\n", CountVisits());
  return 0;
}
