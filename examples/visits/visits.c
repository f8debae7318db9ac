// Counts the visits of 200,000 users to a site. docs/blame.md finds out why it
// needs so much memory. With -DPROFILES_APART, it has the change that is made
// there.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kUsers = 200000, kVisits = 500000, kLongestProfile = 252 };

struct User {
  unsigned visits;
#ifdef PROFILES_APART
  char* profile;
#else
  char profile[kLongestProfile];
#endif
};

static struct User* users;

static void LoadUsers(void) {
  users = calloc(kUsers, sizeof(struct User));
  for (int user = 0; user < kUsers; ++user) {
    char profile[kLongestProfile];
    const int length = snprintf(profile, sizeof(profile), "user %d", user);
#ifdef PROFILES_APART
    users[user].profile = malloc((size_t)length + 1);
#endif
    memcpy(users[user].profile, profile, (size_t)length + 1);
  }
}

static unsigned CountVisits(void) {
  unsigned most = 0;
  for (int visit = 0; visit < kVisits; ++visit) {
    const unsigned count = ++users[random() % kUsers].visits;
    if (count > most) most = count;
  }
  return most;
}

int main(void) {
  LoadUsers();
  printf("the keenest user made %u visits\n", CountVisits());
  return 0;
}
