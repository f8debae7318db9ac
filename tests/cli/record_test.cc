// Recording real programs.

#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class RecordCommand : public ResultsShell {
 protected:
  void CompileStatic(const std::string& source) const {
    Write("program.c", source);
    Out("cc -O1 -static -pthread program.c -o program");
  }
};

TEST_F(RecordCommand, TracesAProgramAndKeepsItsOutputApart) {
  // What it prints looks like a trace, and would be a command to a shell.
  EXPECT_EQ(Out("pagesim record -o t -- printf '%s\\n' ' L 7777777000,4' "
                "'$(touch x); --help'"),
            " L 7777777000,4\n$(touch x); --help\n");
  EXPECT_EQ(Out("ls -A; pagesim convert t | grep -c 7777777000 || true"),
            "t\n0\n");
  EXPECT_THAT(Out("pagesim run t"), HasSubstr("opt"));
}

TEST_F(RecordCommand, StopsAtTheLimitAndReportsAFailingProgram) {
  const std::string notes =
      Sh("pagesim record -o t --limit 1000 -- sleep 1000").err;
  EXPECT_THAT(notes, HasSubstr("wrote 1,000 references"));
  EXPECT_THAT(notes, HasSubstr("--limit was reached, so sleep was killed"));
  EXPECT_EQ(Rows("pagesim info t").at(0).at("references"), 1000);
  EXPECT_THAT(Sh("pagesim record -o t false").err,
              HasSubstr("false exited with status 1"));
}

TEST_F(RecordCommand, SaysWhatIsMissing) {
  ExpectRefusal("PATH=/nowhere $(command -v pagesim) record -o t -- /bin/true",
                "apt-get install valgrind");
  ExpectRefusal("pagesim record -o t -- no-such-program", "not on the PATH");
  ExpectRefusal("pagesim record -- true", "-o FILE");
  EXPECT_EQ(Out("ls -A"), "");
}

// It has reads that straddle pages, an instruction that reads and writes, an
// atomic one, and vectors in memcpy.
TEST_F(RecordCommand, GivesTheReferencesThatLackeyDoes) {
  CompileStatic(R"(
    #include <string.h>
    static char bytes[40000];
    int main(int count, char** words) {
      for (int at = 4090; at < 30000; at += 1023 + count) {
        *(volatile long*)(bytes + at) += 1;
        __atomic_fetch_add(bytes + at, 1, __ATOMIC_SEQ_CST);
        memcpy(bytes + at, bytes + at / 3, at / 9);
      }
    })");
  for (const std::string flags :
       {"", "--data-only --page-size 64", "--page-size 16",
        "--page-size 16 --ignore-size", "--limit 5003"}) {
    EXPECT_THAT(
        Sh("pagesim record -o ours --no-events " + flags + " -- ./program").err,
        testing::Not(HasSubstr("Lackey")));
    Out("pagesim record -o theirs --lackey " + flags +
        " -- ./program; cmp ours theirs");
  }
}

TEST_F(RecordCommand, FallsBackToLackeyWithANote) {
  const std::string record =
      "XDG_CACHE_HOME=$PWD/cache CC=false pagesim record -o t --limit 999 ";
  const Outcome outcome = Sh(record + "true");
  EXPECT_THAT(outcome.err, HasSubstr("recording with Lackey"));
  EXPECT_THAT(outcome.err, HasSubstr("wrote 999 references"));
  ExpectRefusal(record + "--children true", "--children needs");
  // Once it is in the cache, no compiler is needed.
  Out("XDG_CACHE_HOME=$PWD/cache pagesim record -o t --limit 999 true; " +
      record + "--children true");
  // One that is damaged is built again.
  Out("printf x | dd of=$(echo cache/pagesim/*) bs=1 seek=99 conv=notrunc");
  ExpectRefusal(record + "--children true", "--children needs");
  Out("XDG_CACHE_HOME=$PWD/cache pagesim record -o t --limit 999 true; " +
      record + "--children true");
  Out("XDG_CACHE_HOME=/dev/null pagesim record -o t --limit 999 --children "
      "true");
}

// Each of four threads, or of four children, writes 300 pages of its own.
TEST_F(RecordCommand, FollowsThreadsAndOnRequestChildren) {
  CompileStatic(R"(
    #include <pthread.h>
    #include <sys/wait.h>
    #include <unistd.h>
    static volatile char pages[4][300][4096];
    static void* Work(void* which) {
      for (int page = 0; page < 300; ++page) pages[(long)which][page][0] = 1;
      return 0;
    }
    int main(int count, char** words) {
      pthread_t threads[4];
      for (int file = 3; file < 200; ++file) close(file);
      for (long i = 0; i < 4; ++i) {
        if (count == 1) pthread_create(&threads[i], 0, Work, (void*)i);
        else if (fork() == 0) _exit(Work((void*)i) != 0);
        else wait(0);
      }
      for (int i = 0; count == 1 && i < 4; ++i) pthread_join(threads[i], 0);
      if (count > 1) execl(words[0], words[0], (char*)0);
    })");
  const std::string run =
      "pagesim run t --policy fifo --frames 9999 --by-process";
  Out("pagesim record -o t ./program");
  EXPECT_NEAR(Rows(run).at(0).at("pages"), 1300, 100);

  const std::string notes = Sh("pagesim record -o t ./program forks").err;
  EXPECT_THAT(notes, HasSubstr("started 4 processes"));
  EXPECT_THAT(notes, HasSubstr("by exec"));
  EXPECT_LT(Rows(run).at(0).at("pages"), 100);
  EXPECT_THAT(Sh(run).err, HasSubstr("started 4 processes"));

  Out("pagesim record -o t --children ./program forks");
  const auto processes = Rows(run).at(0).at("by_process");
  ASSERT_EQ(processes.size(), 6U);
  for (size_t child = 1; child <= 4; ++child)
    EXPECT_NEAR(processes.at(child).at("faults"), 310, 10);
  EXPECT_EQ(Rows(run).at(0).at("violations"), 0);
  EXPECT_LT(Rows(run).at(0).at("peak_resident_pages"), 1400);
  EXPECT_EQ(processes.at(5).at("process"), "6:program");
  EXPECT_NEAR(processes.at(5).at("faults"), 1250, 50);
}

TEST_F(RecordCommand, SeesMemoryThatIsMappedAndFreedTenTimes) {
  CompileStatic(R"(
    #include <sys/mman.h>
    int main(void) {
      for (int round = 0; round < 10; ++round) {
        volatile char* bytes = mmap(0, 64 << 20, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        for (int at = 0; at < 64 << 20; at += 4096) bytes[at] = 1;
        munmap((void*)bytes, 64 << 20);
      }
    })");
  const auto row = Rows(
                       "pagesim record -o t --data-only ./program; pagesim run "
                       "t --policy lru --memory 65MiB")
                       .at(0);
  EXPECT_NEAR(row.at("peak_resident_pages"), 16384 + 50, 50);
  EXPECT_NEAR(row.at("freed_pages"), 163840 + 20, 20);
  for (const char* key :
       {"writebacks", "evictions", "violations", "swap_slots"})
    EXPECT_EQ(row.at(key), 0) << key;
}

// Each step is worth a different thousand pages, and the rest under a hundred.
TEST_F(RecordCommand, FollowsEachCallThatChangesAnAddressSpace) {
  CompileStatic(R"(
    #define _GNU_SOURCE
    #include <fcntl.h>
    #include <sys/mman.h>
    #include <sys/wait.h>
    #include <unistd.h>
    enum { kSize = 1000 * 4096, kBoth = PROT_READ | PROT_WRITE };
    static void Write(volatile char* bytes, long size) {
      for (long at = 0; at < size; at += 4096) bytes[at] = 1;
    }
    int main(int count, char** words) {
      const int file = open("data", O_RDWR | O_CREAT, 0600);
      char* bytes = mmap(0, kSize, 0, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      char* elsewhere = mmap(0, 2 * kSize, 0, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (ftruncate(file, kSize) || mprotect(bytes, kSize, kBoth)) return 1;
      Write(bytes, kSize);
      if (words[1][0] == 'd') madvise(bytes, kSize, MADV_DONTNEED);
      if (words[1][0] == 'm') bytes = mremap(bytes, kSize, 2 * kSize, MREMAP_MAYMOVE | MREMAP_FIXED, elsewhere);
      if (words[1][0] == 's') bytes = mmap(0, kSize, kBoth, MAP_SHARED, file, 0);
      if (words[1][0] == 'p') bytes = mmap(0, kSize, kBoth, MAP_PRIVATE, file, 0);
      if (words[1][0] == 'z')
        bytes = mmap(0, kSize, kBoth, MAP_PRIVATE, open("/dev/zero", O_RDWR), 0);
      if (words[1][0] == 'f') {
        Write(mmap(0, kSize, kBoth, MAP_SHARED, file, 0), 0);
        mmap(0, 4096, 0, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        bytes = mmap(0, kSize, kBoth, MAP_PRIVATE, file, 0);
        if (fork() > 0) return wait(0) < 0;
      }
      if (words[1][0] == 'b') {
        Write(sbrk(kSize), kSize);
        sbrk(-kSize);
        bytes = sbrk(kSize);
      }
      if (words[1][0] == 'g') bytes = __builtin_alloca(kSize);
      Write(bytes, words[1][0] == 'm' ? 2 * kSize : kSize);
    })");
  const auto thousands = [&](const std::string& step) {
    const auto row = Rows("pagesim record -o t --children ./program " + step +
                          "; pagesim run t --policy fifo --frames 9999")
                         .at(0);
    EXPECT_EQ(row.at("violations"), 0) << step;
    std::vector<int> counts;
    for (const char* key :
         {"zero_fills", "file_reads", "file_writes", "peak_resident_pages"})
      counts.push_back(row.at(key).get<int>() / 1000);
    return counts;
  };
  using testing::ElementsAre;
  EXPECT_THAT(thousands("discard"), ElementsAre(2, 0, 0, 1));
  EXPECT_THAT(thousands("move"), ElementsAre(2, 0, 0, 2));
  // Nothing syncs the file, and a private copy leaves its source in the cache.
  EXPECT_THAT(thousands("shared"), ElementsAre(1, 1, 0, 2));
  EXPECT_THAT(thousands("private"), ElementsAre(1, 1, 0, 3));
  EXPECT_THAT(thousands("fork"), ElementsAre(1, 1, 0, 3));
  EXPECT_THAT(thousands("zero"), ElementsAre(2, 0, 0, 2));
  EXPECT_THAT(thousands("brk"), ElementsAre(3, 0, 0, 2));
  EXPECT_THAT(thousands("grow-the-stack"), ElementsAre(2, 0, 0, 2));
}

TEST_F(RecordCommand, FiltersAsConvertDoesAndLabelsTheResults) {
  CompileStatic("int main(void) {}");
  Out("pagesim record -o all ./program; pagesim convert all --filter 4 -o "
      "later");
  Out("pagesim record -o t --filter 4 ./program");
  // The recorder's own filter keeps somewhat more, and never changes the pages.
  const auto ours = Rows("pagesim info t").at(0);
  const auto later = Rows("pagesim info later").at(0);
  EXPECT_EQ(ours.at("pages"), later.at("pages"));
  EXPECT_NEAR(ours.at("references").get<double>() /
                  later.at("references").get<double>(),
              1, 0.3);
  // With a limit, it leaves all the filtering to pagesim.
  Out("pagesim record -o all --no-events ./program; "
      "pagesim convert all --filter 4 -o later; "
      "pagesim record -o now --no-events --filter 4 --limit 1G ./program; "
      "cmp now later");
  const Outcome outcome = Sh("pagesim run t --frames 63");
  EXPECT_THAT(outcome.out, HasSubstr("ESTIMATES"));
  EXPECT_THAT(outcome.err, HasSubstr("fewer than 64 frames are rough"));
  EXPECT_THAT(Sh("pagesim run t --frames 64").err,
              testing::Not(HasSubstr("rough")));
  EXPECT_EQ(Rows("pagesim curve t").at(0).at("is_estimate"), true);
}

TEST_F(RecordCommand, KeepsTheAccessThatCrashed) {
  CompileStatic("int main(void) { *(volatile int*)0x7123 = 1; }");
  EXPECT_THAT(Sh("pagesim record -o t ./program").err,
              HasSubstr("ended by a signal"));
  EXPECT_EQ(Out("pagesim convert t --to lackey | tail -n 1"),
            " S 00007000,1\n");
  EXPECT_EQ(Rows("pagesim run t").at(0).at("violations"), 1);
}

// Each of these reads the references in its own way, or not at all.
TEST_F(RecordCommand, APackedRecordingServesEveryCommand) {
  Out("seq 300 > lines; "
      "pagesim record -o t.zst --children -- sort lines > /dev/null; "
      "pagesim convert t.zst -o t.events");
  EXPECT_LT(std::stoi(Out("stat -c %s t.zst")),
            Rows("pagesim info t.zst").at(0).at("references"));
  for (const char* command :
       {"run t --policy lru,lirs,marking --frames 140 --lookahead 0,8,130",
        "run t --policy opt,guard --frames 140",
        "run t --frames 150 --policy mglru --kernel debian",
        "run t --frames 150 --by-process",
        "run t --frames 150 --tlb-switch flush",
        "run t --frames 150 --limit 99999", "run t --frames 150 --no-events",
        "run t --frames 50 --page-size 16KiB",
        "run t --frames 150 --shard 1/1 | wc -l",
        "run t t --frames 150 --quantum 1000",
        "run t --frames 150 --replacement per-process",
        "run t --frames 150 --miss-penalty 10", "curve t",
        "curve t --policy fifo,random --points 5",
        "curve t --sample 0.5 --points 3", "size t",
        "explain t --frames 150 --from 90000 --steps 3"}) {
    const auto on = [&](const char* file) {
      return Out(absl::StrCat("cp ", file, " t; pagesim ", command));
    };
    EXPECT_EQ(on("t.zst"), on("t.events")) << command;
  }
}

}  // namespace
}  // namespace pagesim
