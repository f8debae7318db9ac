#ifndef PAGESIM_TRACE_WORKLOADS_ZIPF_H_
#define PAGESIM_TRACE_WORKLOADS_ZIPF_H_

#include <cstdint>
#include <span>

#include "base/containers/large_vector.h"
#include "base/random.h"

namespace pagesim {

// Draws the page of rank r with probability proportional to r^-alpha, in
// constant time by Walker's alias method. Which page has which rank is random.
class ShuffledZipf {
 public:
  ShuffledZipf(size_t pages, double alpha, Random& random);

  void Fill(Random& random, std::span<uint64_t> pages) const;

 private:
  // A draw picks a column, then its own page with this chance in 2^32, or else
  // its alias.
  struct Column {
    uint32_t chance;
    uint32_t alias;
  };

  LargeVector<Column> columns_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_WORKLOADS_ZIPF_H_
