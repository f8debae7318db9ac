// Every policy. A new one is a header in policies/, included and listed here.

#ifndef PAGESIM_REPLACEMENT_REGISTRY_H_
#define PAGESIM_REPLACEMENT_REGISTRY_H_

#include <array>

#include "replacement/policies/aging.h"
#include "replacement/policies/arbitrary_min.h"
#include "replacement/policies/arc.h"
#include "replacement/policies/clock.h"
#include "replacement/policies/clock_pro.h"
#include "replacement/policies/fifo.h"
#include "replacement/policies/flush_when_full.h"
#include "replacement/policies/hybrid.h"
#include "replacement/policies/lfu.h"
#include "replacement/policies/linux_lru.h"
#include "replacement/policies/lirs.h"
#include "replacement/policies/lru.h"
#include "replacement/policies/lru_blocked.h"
#include "replacement/policies/lru_phase.h"
#include "replacement/policies/marker2.h"
#include "replacement/policies/marker2_min.h"
#include "replacement/policies/marker2_static.h"
#include "replacement/policies/marking.h"
#include "replacement/policies/mglru.h"
#include "replacement/policies/mru.h"
#include "replacement/policies/nru.h"
#include "replacement/policies/opt.h"
#include "replacement/policies/random.h"
#include "replacement/policies/random_blocked.h"
#include "replacement/policies/s3_fifo.h"
#include "replacement/policies/segmented_fifo.h"
#include "replacement/policies/sieve.h"
#include "replacement/policies/two_queue.h"
#include "replacement/policies/working_set.h"
#include "replacement/policies/wsclock.h"
#include "replacement/policy.h"

namespace pagesim {

template <Policy... Policies>
struct PolicyList {
  static constexpr std::array kInfos = {&Policies::kInfo...};

  template <typename Visitor>
  static void ForEach(Visitor visit) {
    (visit.template operator()<Policies>(), ...);
  }
};

// clang-format off
using Registry = PolicyList<
    Lru,
    LruBlocked,
    Marking,
    RandomBlocked,
    LruPhase,
    ArbitraryMin,
    Marker2,
    Marker2Static,
    Marker2Min,
    Fifo,
    RandomEviction,
    Hybrid,
    FlushWhenFull,
    Mru,
    Lfu,
    Clock,
    Nru,
    Aging,
    WorkingSet,
    WsClock,
    SegmentedFifo,
    TwoQueue,
    Arc,
    Lirs,
    ClockPro,
    Sieve,
    S3Fifo,
    LinuxLru,
    Mglru,
    Opt>;
// clang-format on

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_REGISTRY_H_
