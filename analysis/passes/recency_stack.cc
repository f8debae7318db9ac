#include "analysis/passes/recency_stack.h"

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "analysis/passes/recency_stack.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pagesim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr uint32_t kFanOut = 16;

// A copy of the state's pointers, which the compiler can keep in registers.
template <size_t kHeight>
struct Tree {
  explicit Tree(RecencyStack::State& state) : holes(state.holes.data()) {
    for (size_t level = 0; level < kHeight; ++level)
      levels[level] = state.levels[level].data();
  }

  uint64_t* holes;
  std::array<uint32_t*, kHeight> levels{};
};

// Adds 1 to the first `count` counters of a node.
HWY_INLINE void AddToFirst(uint32_t* node, uint32_t count) {
  static constexpr uint32_t kOnes[2 * kFanOut] = {1, 1, 1, 1, 1, 1, 1, 1,
                                                  1, 1, 1, 1, 1, 1, 1, 1};
  const uint32_t* const ones = kOnes + kFanOut - count;
  const hn::CappedTag<uint32_t, kFanOut> tag;
  for (size_t lane = 0; lane < kFanOut; lane += hn::Lanes(tag)) {
    hn::Store(hn::Add(hn::Load(tag, node + lane), hn::LoadU(tag, ones + lane)),
              tag, node + lane);
  }
}

// Makes `slot` a hole, and returns how many come after it.
template <size_t kHeight>
HWY_INLINE uint32_t MakeHole(const Tree<kHeight>& tree, uint32_t slot) {
  uint32_t place = slot / 64;
  const uint64_t word = tree.holes[place];
  tree.holes[place] = word | uint64_t{1} << slot % 64;
  auto later = static_cast<uint32_t>(hwy::PopCount(word >> slot % 64));
#pragma GCC unroll 8
  for (size_t level = 0; level < kHeight; ++level, place /= kFanOut) {
    later += tree.levels[level][place];
    AddToFirst(tree.levels[level] + (place - place % kFanOut), place % kFanOut);
  }
  return later;
}

constexpr size_t kAhead = 24;

// Turns the old slots of a batch's pages into their distances.
template <size_t kHeight = 1>
void MakeHoles(RecencyStack::State& state, std::span<uint32_t> slots) {
  // So many levels cover 2^30 slots and more.
  if constexpr (kHeight < 7) {
    if (kHeight < state.levels.size())
      return MakeHoles<kHeight + 1>(state, slots);
  }
  const Tree<kHeight> tree(state);
  const uint32_t first = state.next_slot;
  for (uint32_t i = 0; i < slots.size(); ++i) {
    const uint32_t soon = slots[std::min(i + kAhead, slots.size() - 1)];
    const uint32_t word = std::min(soon, first) / 64;
    __builtin_prefetch(tree.holes + word);
    __builtin_prefetch(tree.levels[0] + word);
    if (const uint32_t slot = slots[i]; slot != kFirstUse)
      slots[i] = first + i - 1 - slot - MakeHole(tree, slot);
  }
}

// Each of the two loops waits for only one kind of memory, and can ask for that
// ahead.
void TouchAll(RecencyStack::State& state, std::span<const Reference> references,
              std::span<uint32_t> distances) {
  const size_t count = references.size();
  const uint32_t first = state.next_slot;
  for (uint32_t i = 0; i < count; ++i) {
    state.slot_of.CacheAhead(
        references[std::min(i + kAhead, count - 1)].page());
    distances[i] =
        std::exchange(state.slot_of[references[i].page()], first + i);
  }
  MakeHoles(state, distances);
  state.next_slot += static_cast<uint32_t>(count);
}

}  // namespace pagesim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pagesim {
namespace {

HWY_EXPORT(TouchAll);

// Gives each page's place from the bottom of the stack to `visit(page, place)`,
// and returns the size of the stack.
template <typename Visit>
uint32_t ForEachPlace(const RecencyStack::State& state, Visit visit) {
  std::vector<uint32_t> holes_before(state.holes.size() + 1);
  for (size_t word = 0; word < state.holes.size(); ++word)
    holes_before[word + 1] =
        holes_before[word] +
        static_cast<uint32_t>(std::popcount(state.holes[word]));
  for (uint32_t page = 0; page < state.slot_of.size(); ++page) {
    const uint32_t slot = state.slot_of[PageId{page}];
    if (slot == kFirstUse) continue;
    const auto from_here = static_cast<uint32_t>(
        std::popcount(state.holes[slot / 64] >> slot % 64));
    visit(page, slot - (holes_before[slot / 64 + 1] - from_here));
  }
  return state.next_slot - holes_before.back();
}

}  // namespace

RecencyStack::RecencyStack(size_t pages)
    : state_{IdArray<PageId, uint32_t>(pages, kFirstUse), {}, {}} {
  using HWY_NAMESPACE::kFanOut;
  const size_t slots = 4 * (pages + kBatch);
  state_.holes.resize(slots / 64);
  for (size_t children = state_.holes.size(); children > 1;) {
    children = (children + kFanOut - 1) / kFanOut;
    state_.levels.emplace_back(children * kFanOut);
  }
}

void RecencyStack::Touch(std::span<const Reference> references,
                         std::span<uint32_t> distances) {
  if (state_.next_slot + references.size() > state_.holes.size() * 64)
    CloseHoles();
  HWY_DYNAMIC_DISPATCH(TouchAll)(state_, references, distances);
}

std::vector<uint32_t> RecencyStack::Depths() const {
  std::vector<uint32_t> depths(state_.slot_of.size(), kFirstUse);
  const uint32_t size = ForEachPlace(
      state_, [&](uint32_t page, uint32_t place) { depths[page] = place; });
  for (uint32_t& depth : depths) {
    if (depth != kFirstUse) depth = size - 1 - depth;
  }
  return depths;
}

void RecencyStack::CloseHoles() {
  state_.next_slot = ForEachPlace(state_, [&](uint32_t page, uint32_t place) {
    state_.slot_of[PageId{page}] = place;
  });
  std::ranges::fill(state_.holes, 0);
  for (LargeVector<uint32_t>& level : state_.levels)
    std::ranges::fill(level, 0);
}

}  // namespace pagesim
#endif
