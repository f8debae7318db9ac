// Runs in the guest, and makes the accesses of a plan within a memory cgroup.
//
//     replay PLAN mapped|read CGROUP FILE

#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "plan.h"

static const size_t kPage = 4096;

// Two controls remove effects of the guest's timing. Linux does not flush the
// TLB when it clears an accessed bit, and it decides on counters that may be
// two seconds old. Changing the rights of over 33 pages flushes the whole TLB,
// and reading memory.stat brings the counters up to date.
enum { kFlushEvery = 64, kFlushPages = 40, kRefreshEvery = 128 };

static int Open(int folder, const char* path, int flags) {
  const int file = openat(folder, path, flags, 0600);
  if (file < 0) err(2, "%s", path);
  return file;
}

// It starts where a page table does.
static char* Map(size_t pages, int flags, int file) {
  const size_t table = kPlanTablePages * kPage;
  char* const room = mmap(0, pages * kPage + 2 * table, PROT_NONE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (room == MAP_FAILED) err(2, "mmap");
  char* const start = room + table - (uintptr_t)room % table;
  if (pages > 0 &&
      mmap(start, pages * kPage, PROT_READ | PROT_WRITE,
           flags | MAP_FIXED | MAP_NORESERVE, file, 0) == MAP_FAILED)
    err(2, "mmap");
  return start;
}

typedef struct {
  int reads;  // Every page is then in the file, and the anonymous ones come
              // last.
  int file;
  size_t file_pages;
  volatile char* anonymous;
  volatile char* of_file;
} Memory;

static void TakeStep(const Memory* memory, uint32_t step) {
  const int is_file = (step & kPlanIsFile) != 0;
  const size_t offset = (step >> kPlanPageShift) * kPage;
  const off_t in_file =
      (off_t)(offset + (is_file ? 0 : memory->file_pages * kPage));
  volatile char* const byte =
      (is_file ? memory->of_file : memory->anonymous) + offset;
  char copy = 0;
  if ((step & kPlanFrees) != 0) {
    madvise((void*)byte, kPage, MADV_DONTNEED);
    if (is_file || memory->reads)
      posix_fadvise(memory->file, in_file, (off_t)kPage, POSIX_FADV_DONTNEED);
  } else if (memory->reads) {
    if (pread(memory->file, &copy, 1, in_file) != 1) err(2, "pread");
  } else if (is_file) {
    (void)*byte;
  } else {
    *byte = 1;  // A page of zeros would never be written to swap.
  }
}

int main(int count, char** words) {
  if (count != 5) errx(2, "usage: replay PLAN mapped|read CGROUP FILE");
  const int plan_file = Open(AT_FDCWD, words[1], O_RDONLY);
  struct stat status;
  if (fstat(plan_file, &status) != 0) err(2, "%s", words[1]);
  const uint32_t* const plan =
      mmap(0, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, plan_file, 0);
  char* const flusher = Map(kFlushPages, MAP_PRIVATE | MAP_ANONYMOUS, -1);
  static char text[8192];
  // So all that the cgroup is charged for are the plan's pages.
  if (plan == MAP_FAILED || mlockall(MCL_CURRENT) != 0) err(2, "mlockall");

  Memory memory = {.reads = strcmp(words[2], "read") == 0,
                   .file = Open(AT_FDCWD, words[4], O_RDWR | O_CREAT),
                   .file_pages = plan[1]};
  if (ftruncate(memory.file, (off_t)(((size_t)plan[0] + plan[1]) * kPage)) != 0)
    err(2, "%s", words[4]);
  memory.anonymous = Map(plan[0], MAP_PRIVATE | MAP_ANONYMOUS, -1);
  memory.of_file = Map(plan[1], MAP_SHARED, memory.file);

  const int group = Open(AT_FDCWD, words[3], O_RDONLY);
  const int counters = Open(group, "memory.stat", O_RDONLY);
  if (write(Open(group, "cgroup.procs", O_WRONLY), "0", 1) != 1)
    err(2, "cgroup.procs");
  for (size_t at = 2; at < (size_t)status.st_size / sizeof(*plan); ++at) {
    if (at % kFlushEvery == 0)
      mprotect(flusher, kFlushPages * kPage,
               at / kFlushEvery % 2 ? PROT_READ : PROT_READ | PROT_WRITE);
    if (at % kRefreshEvery == 0 && pread(counters, text, sizeof(text), 0) < 0)
      err(2, "memory.stat");
    TakeStep(&memory, plan[at]);
  }
  return 0;
}
