// The most that pagesim takes from a trace. docs/traces.md lists these.

#ifndef PAGESIM_TRACE_LIMITS_H_
#define PAGESIM_TRACE_LIMITS_H_

#include <cstddef>
#include <cstdint>

namespace pagesim {

inline constexpr size_t kLongestLine = size_t{256} << 20;
inline constexpr uint64_t kLargestAccess = uint64_t{1} << 30;
inline constexpr uint64_t kMostRepeats = uint64_t{1} << 24;  // Of one row.
inline constexpr size_t kMostPages = size_t{1} << 28;
inline constexpr size_t kMostEvents = size_t{1} << 25;  // With the violations.
inline constexpr size_t kMostTitleLines = 20;
// A decompressor's window may be 2 GiB, which `zstd --long=31` needs.
inline constexpr int kLargestWindowLog = 31;

}  // namespace pagesim

#endif  // PAGESIM_TRACE_LIMITS_H_
