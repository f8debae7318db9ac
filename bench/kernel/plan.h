// What plan.cc writes on the host, and replay.c reads in the guest. Both
// compile this file, so it is C.
//
// A plan is a row of 32-bit words. The first two are the sizes, in pages, of an
// anonymous mapping and of a file. Each further one is a step: a page of one of
// those, with these flags below it.

#ifndef PAGESIM_BENCH_KERNEL_PLAN_H_
#define PAGESIM_BENCH_KERNEL_PLAN_H_

// NOLINTNEXTLINE(performance-enum-size): C cannot give an enum a size.
enum PlanLayout {
  kPlanIsFile = 1,
  kPlanFrees = 2,  // Otherwise the page is used.
  kPlanPageShift = 2,
  kPlanTablePages = 512,
};

#endif  // PAGESIM_BENCH_KERNEL_PLAN_H_
