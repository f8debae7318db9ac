// Each mode makes some system calls on 1,000 pages. recorded_calls_test.cc has
// what Linux does for each.

#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/sendfile.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kPage = 4096, kSize = 1000 * kPage, kBoth = PROT_READ | PROT_WRITE };

static char* Map(int flags, int file) {
  return mmap(NULL, kSize, kBoth, flags | (file < 0 ? MAP_ANONYMOUS : 0), file,
              0);
}

static char* Write(char* bytes) {
  for (int at = 0; at < kSize; at += kPage) ((volatile char*)bytes)[at] = 1;
  return bytes;
}

static void Read(const char* bytes) {
  for (int at = 0; at < kSize; at += kPage)
    (void)((const volatile char*)bytes)[at];
}

static char* Fresh(void) { return Write(Map(MAP_PRIVATE, -1)); }
static int Data(void) { return open("data", O_RDWR); }

// In pieces of so many bytes, a page apart.
static int WriteFile(int file, size_t piece) {
  static char bytes[kPage] = {1};
  for (off_t at = 0; at < kSize; at += kPage) pwrite(file, bytes, piece, at);
  return file;
}

static int ReadFile(int file) {
  static char bytes[kPage];
  for (off_t at = 0; at < kSize; at += kPage) pread(file, bytes, kPage, at);
  return file;
}

static int NewFile(int flags) {
  return WriteFile(open("new", O_RDWR | O_CREAT | O_TRUNC | flags, 0600),
                   kPage);
}

static void InChild(void (*work)(void)) {
  if (fork() == 0) work(), _exit(0);
  wait(NULL);
}

static char* inherited = NULL;
static void WriteInherited(void) { Write(inherited); }
static void ReadInherited(void) { Read(inherited); }
static void FillAndDie(void) { Fresh(), kill(getpid(), SIGKILL); }
static void Allow(int signal, siginfo_t* info, void* context) {
  (void)signal, (void)context;
  mprotect((char*)info->si_addr - (size_t)info->si_addr % kPage, kPage, kBoth);
}
// AVX-512 on x86-64, and SVE on arm64.
static void UseNewInstruction(void) {
#ifdef __x86_64__
  __asm__ volatile(".byte 0x62, 0xf1, 0x7d, 0x48, 0xef, 0xc0");
#else
  __asm__ volatile(".inst 0x04203000");
#endif
}

#define MODE(name) if (strcmp(mode, name) == 0)

static void OnFiles(const char* mode) {
  MODE("read-and-map") Read(Map(MAP_SHARED, ReadFile(Data())));
  MODE("read-vector") {
    char* const bytes = Map(MAP_PRIVATE, -1);
    const struct iovec halves[] = {{bytes, kSize / 2},
                                   {bytes + kSize / 2, kSize}};
    readv(Data(), halves, 2);
  }
  MODE("write") NewFile(0);
  MODE("write-parts") fsync(WriteFile(Data(), 100));
  MODE("write-sync") NewFile(O_DSYNC);
  MODE("sync-twice")
  fsync(NewFile(0)), fsync(WriteFile(open("new", O_RDWR), 1));
  MODE("msync") {
    char* const bytes = Write(Map(MAP_SHARED, Data()));
    msync(bytes, kSize, MS_SYNC);
    msync(Write(bytes), kSize, MS_SYNC);
  }
  MODE("truncate") ftruncate(NewFile(0), 0), Fresh();
  MODE("delete") close(NewFile(0)), unlink("new"), Fresh();
  MODE("replace")
  close(NewFile(0)), close(creat("other", 0600)), rename("other", "new"),
      Fresh();
  MODE("rename-to-itself")
  close(NewFile(0)), rename("new", "new"), ReadFile(open("new", O_RDONLY));
  MODE("delete-while-open") {
    const int file = NewFile(0);
    unlink("new");
    const int copy = dup(file);
    close(file), Fresh(), close(ReadFile(copy)), Fresh();
  }
  MODE("forget")
  posix_fadvise(ReadFile(Data()), 0, 0, POSIX_FADV_DONTNEED), ReadFile(Data());
  MODE("will-need") posix_fadvise(Data(), 0, 0, POSIX_FADV_WILLNEED);
  MODE("direct") {
    const int file = open("data", O_RDONLY | O_DIRECT);
    if (read(file, Map(MAP_PRIVATE, -1), kSize) < 0) puts("unsupported");
  }
  MODE("sendfile") sendfile(creat("new", 0600), Data(), NULL, kSize);
  MODE("copy-range")
  copy_file_range(Data(), NULL, creat("new", 0600), NULL, kSize, 0);
  MODE("memfd") close(WriteFile(memfd_create("m", 0), kPage)), Fresh();
}

// It is closed while it is in the socket.
static int Passed(int file, const int* ends) {
  union {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(int))];
  } rights = {{CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS}};
  int* const passed = (int*)CMSG_DATA(&rights.header);
  *passed = file;
  struct iovec byte = {&file, 1};
  struct msghdr message = {.msg_iov = &byte,
                           .msg_iovlen = 1,
                           .msg_control = &rights,
                           .msg_controllen = sizeof(rights)};
  sendmsg(ends[0], &message, 0);
  close(file);
  return recvmsg(ends[1], &message, 0) == 1 ? *passed : -1;
}

static void OnSockets(const char* mode) {
  int ends[2] = {0};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends);
  MODE("receive-little")
  write(ends[0], "x", 1), recv(ends[1], Map(MAP_PRIVATE, -1), kSize, 0);
  MODE("send-little") {
    const int room = kPage;
    setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &room, sizeof(room));
    struct iovec all = {Map(MAP_PRIVATE, Data()), kSize};
    sendmsg(ends[0], &(struct msghdr){.msg_iov = &all, .msg_iovlen = 1}, 0);
  }
  MODE("pass-memfd")
  close(ReadFile(Passed(WriteFile(memfd_create("m", 0), kPage), ends))),
      Fresh();
}

static void OnMemory(const char* mode) {
  MODE("kernel-fills")
  read(open("/dev/zero", O_RDONLY), Map(MAP_PRIVATE, -1), kSize);
  MODE("zeros") Read(Map(MAP_PRIVATE, -1));
  MODE("populate") Map(MAP_PRIVATE | MAP_POPULATE, -1);
  MODE("lock") {
    char* const bytes = Map(MAP_PRIVATE, -1);
    if (mlock(bytes, kSize) != 0) puts("unsupported");
    Fresh(), Read(bytes);
  }
  MODE("free-lazily") madvise(Fresh(), kSize, MADV_FREE), Fresh();
  MODE("remove")
  madvise(Write(Map(MAP_SHARED, -1)), kSize, MADV_REMOVE), Fresh();
  MODE("fork-read")
  inherited = Fresh(), InChild(ReadInherited), Write(inherited);
  MODE("fork-write") inherited = Fresh(), InChild(WriteInherited);
  MODE("fork-shared")
  inherited = Map(MAP_SHARED, -1), InChild(WriteInherited), Write(inherited);
  MODE("fork-without") {
    madvise(inherited = Fresh(), kSize, MADV_DONTFORK);
    if (fork() == 0) sleep(1), _exit(0);
    Write(inherited), wait(NULL);
  }
  MODE("fork-wiped")
  madvise(inherited = Fresh(), kSize, MADV_WIPEONFORK), InChild(WriteInherited);
  MODE("segment") {
    const int id = shmget(IPC_PRIVATE, kSize, 0600);
    char* const first = Write(shmat(id, NULL, 0));
    shmctl(id, IPC_RMID, NULL);
    shmdt(Write(shmat(id, NULL, 0))), shmdt(first), Fresh();
  }
  MODE("killed") InChild(FillAndDie), InChild(FillAndDie);
  MODE("killed-unseen") {
    signal(SIGCHLD, SIG_IGN);
    InChild(FillAndDie), sleep(2), Fresh();
  }
  MODE("heap") {
    for (int i = 0; i < 4; ++i) Write(sbrk(kSize));
    sbrk(-4L * kSize), Fresh();
  }
  MODE("stack") for (int i = 0; i < 6; ++i) Write(__builtin_alloca(kSize));
  MODE("resume") {
    const struct sigaction action = {.sa_sigaction = Allow,
                                     .sa_flags = SA_SIGINFO};
    sigaction(SIGSEGV, &action, NULL);
    long* const words =
        mmap(NULL, kSize, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    long sum = 0;
    for (long i = 0; i < 1000; ++i)
      ((volatile long*)words)[i * 512] = i * 3 + 1;
    for (long i = 0; i < 1000; ++i) sum += words[i * 512];
    printf("%ld\n", sum);
  }
}

int main(int count, char** words) {
  const char* const mode = words[count - 1];
  OnFiles(mode);
  OnSockets(mode);
  OnMemory(mode);
  MODE("new-instruction") UseNewInstruction();
  MODE("new-instruction-in-child") InChild(UseNewInstruction);
  MODE("places") {
    const char* const first = Map(MAP_PRIVATE, -1);
    const char* const second = Map(MAP_PRIVATE, -1);
    const char* const huge =
        mmap(NULL, 4 << 20, kBoth, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    printf("%ld %ld\n", (first - second) / kPage, (long)huge % (2 << 20));
  }
  MODE("no-huge-pages") prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0), Fresh(), Fresh();
  MODE("trap") __builtin_trap();
  MODE("unknown-call") syscall(999);
  MODE("mark") Fresh(), access("pagesim:warm", F_OK), Fresh(), Fresh();
  MODE("serve") {
    Fresh(), close(creat("ready", 0600));
    while (access("go-on", F_OK) != 0) usleep(10000);
    Fresh(), Fresh(), close(creat("done", 0600)), pause();
  }
  return 0;
}
