#include "course/grading/printed_counts.h"

#include <gtest/gtest.h>

namespace pagesim {
namespace {

using enum CountsVerdict::Kind;

CountsVerdict::Kind Verdict(const std::string& printed,
                            const std::vector<RequiredCount>& required = {}) {
  return CompareCounts(printed,
                       {.references = 5000,
                        .faults = 1200,
                        .evictions = 1197,
                        .writebacks = 40},
                       /*writes=*/1500, required, "fifo")
      .kind;
}

TEST(PrintedCounts, AreFoundAsCoursesPrintThem) {
  for (const std::string printed :
       {"Total page faults: N\r\n",
        "Number of Page Faults = N.",
        "faults=N, write-backs=40",
        "N page faults",
        "FIFO with 3 frames: N page faults",
        "Page faults with 3 frames: N",
        "Number of page faults for FIFO = N",
        "Page faults: N/5000",
        "Page faults: N.0",
        "numPageFaults=N",
        "\x1b[1;31mPage faults:\x1b[0m N",
        "5 hit\nfaults: N",
        "FINALSTATS hits 3800   misses N   hitrate 76.00",
        "total disk reads:     N",
        "{\"page_faults\": N, \"writebacks\": 40}",
        "1. Page faults: N\n2. Hits: 3800",
        "FIFO page faults: N\nLRU page faults: 7",
        "Page faults (FIFO): N",
        "Miss count: N",
        "Page faults: N (1200/5000)",
        "Ref 1: page fault [1000]\nTotal misses: N",
        "The number of page faults is N",
        "There were N page faults in 5000 references.",
        "Page fault(s): N",
        "Page faults -> N",
        "Page faults: N\nMisses: 1200",
        "Misses: N\nTLB: hits=4 misses=3",
        "References: 7 0 1 2\nfaults: N",
        "References: 7,0,1,2\nfaults: N",
        "faults: N\nEvictions: 1157 clean, 40 dirty",
        "Page faults: N (24.0%)",
        "fault 1\nfault 2\n# of faults: N",
        "TLB misses: 9\nL2 hits: 1\nreads: 3500\nfault rate: 24\nfaults: N"}) {
    const auto with = [&](const char* number) {
      return std::string(printed).replace(printed.rfind('N'), 1, number);
    };
    EXPECT_EQ(Verdict(with("1200")), kRight) << printed;
    EXPECT_EQ(Verdict(with("1,200")), kRight) << printed;
    for (const char* number : {"1201", "-1200", "99999999999999999999999"})
      EXPECT_EQ(Verdict(with(number)), kWrong) << printed << number;
  }
}

TEST(PrintedCounts, MustIncludeACostOrAllThatAreRequired) {
  EXPECT_EQ(Verdict(""), kMissing);
  EXPECT_EQ(Verdict("hits: 3800\nfaults: 0.24"), kMissing);
  for (const std::string label :
       {"disk writes", "Pages written to disk", "Hit count"})
    EXPECT_EQ(Verdict("faults: 1200\n" + label + ": 41"), kWrong) << label;
  EXPECT_EQ(Verdict("faults: 1200", {{"faults", ""}, {"writebacks", ""}}),
            kMissing);
  EXPECT_EQ(
      Verdict("Seitenfehler: 1200\nhits: 1", {{"faults", "seitenfehler:"}}),
      kRight);
}

TEST(PrintedCounts, AreNotTakenFromRatesOrPartsOfTheRun) {
  for (const std::string extra :
       {"Faults per 1000 references: 7", "Faults/1000 references: 7",
        "7 faults per 1000 references", "Faults in 100 references: 7",
        "Last 5 faults: 7", "First 10 references: 7 0 1", "Hits: 76 %",
        "Hits in the last 100 references: 7"}) {
    EXPECT_EQ(Verdict("faults: 1200\n" + extra), kRight) << extra;
    EXPECT_EQ(Verdict(extra + "\nfaults: 1201"), kWrong) << extra;
  }
}

TEST(PrintedCounts, UnderAVagueLabelMustHaveOneOfItsMeanings) {
  for (const std::string line : {"Writes: 40", "Writes: 1500", "Reads: 1200",
                                 "Reads: 3500", "Writes: 7\nDisk writes: 40"})
    EXPECT_EQ(Verdict("faults: 1200\n" + line), kRight) << line;
  for (const std::string line : {"Writes: 0", "Reads: 7"})
    EXPECT_EQ(Verdict("faults: 1200\n" + line), kWrong) << line;
  EXPECT_EQ(Verdict("Writes: 1500", {{"writebacks", ""}}), kWrong);
}

}  // namespace
}  // namespace pagesim
