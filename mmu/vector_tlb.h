#ifndef PAGESIM_MMU_VECTOR_TLB_H_
#define PAGESIM_MMU_VECTOR_TLB_H_

#include <memory>

#include "mmu/tlb.h"

namespace pagesim {

// A TLB that searches and reorders a set with vector instructions. It is null
// unless the policy is LRU, a set has at most 16 ways, and the host has
// vectors.
std::unique_ptr<Tlb> MakeVectorTlb(const TlbConfig& config);

}  // namespace pagesim

#endif  // PAGESIM_MMU_VECTOR_TLB_H_
