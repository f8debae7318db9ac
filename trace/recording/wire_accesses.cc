#include "trace/recording/wire_accesses.h"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "base/status.h"
#include "trace/recording/tool/wire.h"

namespace pagesim {
namespace {

// An access, as wire.h lays it out.
struct WireAccess {
  // An address in the upper half of the space starts with ones.
  uint64_t address() const {
    return static_cast<uint64_t>(static_cast<int64_t>(word) >>
                                 kWireAddressShift);
  }
  uint64_t size() const { return word >> kWireSizeShift & kWireLargestSize; }
  size_t fetches() const {
    return static_cast<uint16_t>(word) >> kWireFetchesShift;
  }
  bool is_fetch() const { return (word & kWireIsFetch) != 0; }
  bool is_write() const { return (word & 1) != 0; }

  uint64_t word;
};

// Emits the first words for as long as each lies within one page and the batch
// has room, and returns how many it took. It writes the most fetches that a
// word can have, and then keeps the right number, because a branch on that
// number would often be mispredicted.
[[gnu::noinline]] size_t EmitOrdinaryAccesses(std::span<const uint64_t> words,
                                              Access& fetch, Emitter& out) {
  // An Access as two numbers, which one instruction stores. `is_write` is the
  // lowest bit after the process.
  using Halves [[gnu::vector_size(16)]] = uint64_t;
  static_assert(sizeof(Access) == sizeof(Halves) &&
                offsetof(Access, process) == 8);
  const auto [places, page_limit] = out.room();
  if (places.size() <= kWireMostFetches) return 0;
  const int shift = out.page_shift();
  const uint64_t offset_mask = (uint64_t{1} << shift) - 1;
  const uint64_t process = Index(fetch.process);
  uint64_t code_page = Number(fetch.page);
  Access* next = places.data();
  const Access* const last_start = &places.back() - kWireMostFetches;
  const auto put = [](Access* place, Halves access) {
    std::memcpy(static_cast<void*>(place), &access, sizeof(access));
  };
  size_t taken = 0;
  for (; taken < words.size() && next <= last_start; ++taken) {
    const WireAccess access{words[taken]};
    const uint64_t page = access.address() >> shift;
    if (access.size() - 1 > (~access.address() & offset_mask) ||
        page >= page_limit) [[unlikely]]
      break;
#pragma GCC unroll 4
    for (size_t i = 0; i < kWireMostFetches; ++i)
      put(next + i, Halves{code_page, process});
    next += access.fetches();
    put(next++, Halves{page, process | uint64_t{access.is_write()} << 32});
    code_page ^= (code_page ^ page) & -uint64_t{access.is_fetch()};
  }
  fetch.page = VirtualPage{code_page};
  out.Filled(static_cast<size_t>(next - places.data()));
  return taken;
}

}  // namespace

absl::Status EmitAccesses(std::span<const uint64_t> words, ProcessId process,
                          Emitter& out) {
  Access fetch = {.process = process};
  while (true) {
    words = words.subspan(EmitOrdinaryAccesses(words, fetch, out));
    if (words.empty()) return absl::OkStatus();
    const WireAccess access{words[0]};
    for (size_t i = 0; i < access.fetches(); ++i) out.Add(fetch);
    if (access.size() > 0)
      PAGESIM_RETURN_IF_ERROR(out.AddBytes(access.address(), access.size(),
                                           access.is_write(), process));
    if (access.is_fetch())
      fetch.page = VirtualPage{access.address() >> out.page_shift()};
    words = words.subspan(1);
  }
}

absl::Status EmitAccessesWithStacks(std::span<const uint64_t> words,
                                    ProcessId process, RawStacks& stacks,
                                    RawStacks::Process& calls, Emitter& out) {
  std::vector<RawStacks::OpenCall>& open = calls.open_calls;
  for (const uint64_t word : words) {
    const WireAccess access{word};
    if (access.size() > 0) {
      PAGESIM_RETURN_IF_ERROR(out.AddBytes(access.address(), access.size(),
                                           access.is_write(), process));
    } else if (static_cast<uint16_t>(word) == kWireAt) {
      calls.running = stacks.At(access.address(), calls);
      out.SetStack(calls.running);
    } else if (static_cast<uint16_t>(word) == kWireCalled) {
      RawStacks::Call(access.address(), calls);
    } else {
      open.resize(std::min<uint64_t>(open.size(), access.address()));
    }
  }
  return absl::OkStatus();
}

}  // namespace pagesim
