#ifndef PAGESIM_REPLACEMENT_POLICIES_LINUX_TABLE_FILTER_H_
#define PAGESIM_REPLACEMENT_POLICIES_LINUX_TABLE_FILTER_H_

#include <bitset>

#include "base/ids.h"

namespace pagesim {

// A Bloom filter of page tables, of Linux's size. Each table sets two bits that
// its hash picks. So a table that was added is always found, and another seldom
// is.
class TableFilter {
 public:
  void Add(PageAddress table) {
    bits_.set(Hash(table) % kBits);
    bits_.set(Hash(table) / kBits);
  }

  bool MayHave(PageAddress table) const {
    return bits_[Hash(table) % kBits] && bits_[Hash(table) / kBits];
  }

  void Clear() { bits_.reset(); }

 private:
  static constexpr int kLogBits = 15;  // BLOOM_FILTER_SHIFT.
  static constexpr size_t kBits = size_t{1} << kLogBits;

  // Linux hashes the table's own address, which a trace does not have.
  static uint64_t Hash(PageAddress table) {
    constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    return (Number(table.page) + Index(table.process)) * kGoldenRatio >>
           (64 - 2 * kLogBits);
  }

  // Until it is first cleared, Linux has no filter, and takes every table.
  std::bitset<kBits> bits_ = ~std::bitset<kBits>();
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LINUX_TABLE_FILTER_H_
