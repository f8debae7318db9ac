#ifndef PAGESIM_BASE_CONTAINERS_COUNTED_QUEUE_H_
#define PAGESIM_BASE_CONTAINERS_COUNTED_QUEUE_H_

#include <cstddef>

#include "base/containers/log_queue.h"

namespace pagesim {

// A LogQueue that knows its size.
template <typename Id>
class CountedQueue {
 public:
  CountedQueue(size_t ids, size_t most_members) : queue_(ids, most_members) {}

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  bool Contains(Id id) const { return queue_.Contains(id); }

  // `id` must not be a member.
  void PushBack(Id id) {
    queue_.PushBack(id);
    ++size_;
  }

  // Returns whether `id` was a member.
  bool Remove(Id id) {
    if (!queue_.Contains(id)) return false;
    queue_.Remove(id);
    --size_;
    return true;
  }

  // It needs a member.
  Id PopFront() {
    const Id id = queue_.Front();
    queue_.Remove(id);
    --size_;
    return id;
  }

  template <typename Visit>
  void ForEach(Visit visit) const {
    queue_.ForEach(visit);
  }

 private:
  LogQueue<Id> queue_;
  size_t size_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_COUNTED_QUEUE_H_
