// A queue of ids that can also move one to the back or take one out, all in
// amortised constant time.
//
// It is a log, not a linked list. An id is appended each time it goes to the
// back, and only its newest entry counts:
//
//     log    [ 2  0  3  0  1  3 ]          order    2 0 1 3
//              ^  x  x  ^  ^  ^
//
// So a move is two stores and waits for no load. And the ids near the front are
// found in batches, which lets their owner fetch their state ahead of need.

#ifndef PAGESIM_BASE_CONTAINERS_LOG_QUEUE_H_
#define PAGESIM_BASE_CONTAINERS_LOG_QUEUE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"

namespace pagesim {

template <typename Id>
class LogQueue {
 public:
  static constexpr Id kNone = static_cast<Id>(UINT32_MAX);

  // For ids below `ids`, at most `most_members` of them at a time.
  LogQueue(size_t ids, size_t most_members)
      : slot_of_(ids, kAbsent),
        log_(std::bit_ceil(3 * std::min(most_members, ids) + 1000)),
        mask_(log_.size() - 1),
        full_at_(log_.size()) {}

  bool Contains(Id id) const { return slot_of_[id] < kAside; }

  // Adds `id`, or moves it if it is a member.
  void PushBack(Id id) {
    const size_t slot = end_++ & mask_;
    slot_of_[id] = static_cast<Slot>(slot);
    log_[slot] = id;
    if (end_ == full_at_) [[unlikely]]
      MakeRoom();
  }

  void Remove(Id id) { slot_of_[id] = kAbsent; }

  // Removes `id`, and remembers that until it is next pushed or removed.
  void SetAside(Id id) { slot_of_[id] = kAside; }
  bool IsAside(Id id) const { return slot_of_[id] == kAside; }
  bool ContainsOrIsAside(Id id) const { return slot_of_[id] != kAbsent; }

  // kNone if the queue is empty. Now and then it calls `on_nearing(soon,
  // later)` with the next few ids that will come to the front, and the few
  // after them. They are few because a host can fetch only so much at once.
  template <typename OnNearing>
  Id Front(OnNearing on_nearing) {
    while (true) {
      if (next_ == pause_at_) [[unlikely]] {
        if (next_ == found_) {
          if (!FindBatch()) return kNone;
          on_nearing(Group(0), Group(kGroup));
        }
        on_nearing(Group(next_ + kGroup), Group(next_ + 2 * kGroup));
        pause_at_ = std::min(next_ + kGroup, found_);
      }
      if (slot_of_[batch_[next_]] == batch_slots_[next_]) [[likely]]
        return batch_[next_];
      ++next_;
    }
  }
  Id Front() {
    return Front(
        [](std::span<const Id> /*soon*/, std::span<const Id> /*later*/) {});
  }

  // Calls `visit(id)` for each member, front first.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (size_t at = batch_begin_; at < end_; ++at) {
      if (IsLive(at & mask_)) visit(log_[at & mask_]);
    }
  }

  [[gnu::always_inline]] void CacheAhead(Id id) const {
    slot_of_.CacheAhead(id);
  }

 private:
  enum class Slot : uint32_t {};
  static constexpr Slot kAside{UINT32_MAX - 1};
  static constexpr Slot kAbsent{UINT32_MAX};
  static constexpr size_t kBatch = 256;
  static constexpr size_t kGroup = 8;

  std::span<const Id> Group(size_t first) const {
    first = std::min(first, found_);
    return std::span(batch_).subspan(first, std::min(kGroup, found_ - first));
  }

  bool IsLive(size_t slot) const {
    return slot_of_[log_[slot]] == static_cast<Slot>(slot);
  }

  // Neither loop branches on whether an entry is live, which is unpredictable.
  [[gnu::noinline]] bool FindBatch() {
    size_t found = 0;
    size_t at = batch_end_;
    while (found == 0 && at < end_) {
      batch_begin_ = at;
      for (const size_t stop = std::min(at + kBatch, end_); at < stop; ++at) {
        batch_[found] = log_[at & mask_];
        batch_slots_[found] = static_cast<Slot>(at & mask_);
        found += IsLive(at & mask_) ? 1U : 0U;
      }
    }
    batch_end_ = at;
    next_ = pause_at_ = 0;
    found_ = found;
    return found > 0;
  }

  // Unless the front has moved on, squeezes the dead entries out.
  [[gnu::noinline]] void MakeRoom() {
    if (end_ - batch_begin_ > log_.size() / 4 * 3) {
      size_t kept = batch_begin_;
      for (size_t at = batch_begin_; at < end_; ++at) {
        const Id id = log_[kept & mask_] = log_[at & mask_];
        kept += slot_of_[id] == static_cast<Slot>(at & mask_) ? 1U : 0U;
      }
      for (size_t at = batch_begin_; at < kept; ++at) {
        slot_of_[log_[at & mask_]] = static_cast<Slot>(at & mask_);
      }
      end_ = kept;
      batch_end_ = batch_begin_;
      next_ = pause_at_ = found_ = 0;
    }
    full_at_ = batch_begin_ + log_.size();
  }

  IdArray<Id, Slot> slot_of_;
  // A ring. These positions count up for ever, and are masked to give slots.
  LargeVector<Id> log_;
  size_t mask_;
  size_t batch_begin_ = 0;  // No entry before this is live.
  size_t batch_end_ = 0;
  size_t end_ = 0;
  size_t full_at_;

  // The entries of [batch_begin_, batch_end_) that were live when found.
  std::array<Id, kBatch> batch_{};
  std::array<Slot, kBatch> batch_slots_{};
  size_t next_ = 0;
  size_t pause_at_ = 0;  // Where Front next calls `on_nearing`.
  size_t found_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_LOG_QUEUE_H_
