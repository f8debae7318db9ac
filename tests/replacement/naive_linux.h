// What the naive models of Linux's two policies share. They have pages of one
// type only, and check our containers, lookahead and freeing. It is the counts
// of a real kernel, in tests/cli/linux_test.cc, that check the rules.

#ifndef PAGESIM_TESTS_REPLACEMENT_NAIVE_LINUX_H_
#define PAGESIM_TESTS_REPLACEMENT_NAIVE_LINUX_H_

#include <algorithm>

#include "tests/replacement/naive_policy.h"

namespace pagesim {

struct NaiveLinux : NaivePolicy {
  // Adds to `doomed`.
  virtual void Pass(int priority, int attempt) = 0;
  virtual void AfterPasses() {}
  virtual void Unlist(PageId page) = 0;
  virtual void LeaveShadow(PageId page) = 0;
  virtual void Read(PageId page) = 0;

  PageId Victim() override {
    for (int attempt = 1; doomed.empty(); ++attempt) {
      for (int priority = 12; priority >= 0 && doomed.size() < Batch();
           --priority)
        Pass(priority, attempt);
      AfterPasses();
    }
    return doomed.front();
  }

  bool EvictsAnother() const override { return !doomed.empty(); }

  void OnEvict(PageId page) override {
    if (Take(doomed, page)) return;
    Unlist(page);
    LeaveShadow(page);
  }

  void OnFree(PageId page) override { Unlist(page); }

  void OnHit(PageId page) override {
    if (AreReads() && page == (*sequence)[now].page() &&
        (now == 0 || page != (*sequence)[now - 1].page()))
      Read(page);
  }

  // The next page to scan, or kNoPage. Those in the window stay behind in
  // `passed_over`.
  PageId NextFrom(Line& list) {
    PageId page = FirstOutsideWindow({passed_over});
    if (Take(passed_over, page)) return page;
    while (!list.empty()) {
      page = Pop(list);
      if (!window.contains(page)) return page;
      passed_over.push_back(page);
    }
    return kNoPage;
  }

  bool AreReads() const { return Arg("access") == 1; }
  bool WasAccessed(PageId page) { return !AreReads() && TakeAccessed(page); }
  size_t Batch() const { return std::clamp<size_t>(k / 8, 1, 32); }

  Line doomed, passed_over;
  PageSet referenced;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_REPLACEMENT_NAIVE_LINUX_H_
