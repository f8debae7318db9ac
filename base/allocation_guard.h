#ifndef PAGESIM_BASE_ALLOCATION_GUARD_H_
#define PAGESIM_BASE_ALLOCATION_GUARD_H_

#include <cstddef>

namespace pagesim {

// While one of these lives, a heap allocation on its thread prints a backtrace
// and aborts. It works in every build mode, in any binary that links
// //base:allocation_hooks.
class AllocationGuard {
 public:
  AllocationGuard() : was_armed_(armed_) { armed_ = true; }
  ~AllocationGuard() { armed_ = was_armed_; }
  AllocationGuard(const AllocationGuard&) = delete;
  AllocationGuard& operator=(const AllocationGuard&) = delete;

  // The hooks call this before each allocation.
  static void OnAllocation(size_t bytes) {
    if (armed_) [[unlikely]]
      Fail(bytes);
  }

  // For code that is about to abort, and needs memory to say why.
  static void Disarm() { armed_ = false; }

  // Lets `excuse` see each breach first. If it returns true, the allocation
  // goes ahead.
  static void SetExcuse(bool (*excuse)(size_t bytes)) { excuse_ = excuse; }

 private:
  friend class AllocationPermit;

  static void Fail(size_t bytes);

  static inline bool (*excuse_)(size_t) = nullptr;

  // Volatile, because compilers assume that malloc reads no variable of ours,
  // and would drop the stores around a call to it.
  static inline thread_local volatile bool armed_ = false;
  bool was_armed_;
};

// Lifts any guard for as long as it lives. It is for a user's code, and for
// talking to that.
class AllocationPermit {
 public:
  AllocationPermit() { AllocationGuard::Disarm(); }
  ~AllocationPermit() { AllocationGuard::armed_ = was_armed_; }
  AllocationPermit(const AllocationPermit&) = delete;
  AllocationPermit& operator=(const AllocationPermit&) = delete;

 private:
  bool was_armed_ = AllocationGuard::armed_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_ALLOCATION_GUARD_H_
