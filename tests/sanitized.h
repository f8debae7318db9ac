#ifndef PAGESIM_TESTS_SANITIZED_H_
#define PAGESIM_TESTS_SANITIZED_H_

namespace pagesim {

// A build with a sanitizer is some thirty times slower. So there a test makes
// fewer trials, or smaller ones. The optimised build makes them all.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool kIsSanitized = true;
#else
inline constexpr bool kIsSanitized = false;
#endif

}  // namespace pagesim

#endif  // PAGESIM_TESTS_SANITIZED_H_
