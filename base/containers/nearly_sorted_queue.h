#ifndef PAGESIM_BASE_CONTAINERS_NEARLY_SORTED_QUEUE_H_
#define PAGESIM_BASE_CONTAINERS_NEARLY_SORTED_QUEUE_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>
#include <vector>

namespace pagesim {

// A priority queue of numbers that mostly come in rising order. Those go
// through a ring in constant time, and only the others through a heap.
class NearlySortedQueue {
 public:
  // It starts with `size` zeros, and never holds more numbers than that.
  explicit NearlySortedQueue(size_t size)
      : ring_(std::bit_ceil(size)), mask_(ring_.size() - 1), end_(size) {
    heap_.reserve(size);
  }

  void Push(double number) {
    if (front_ == end_ || number >= ring_[(end_ - 1) & mask_]) {
      ring_[end_++ & mask_] = number;
    } else {
      heap_.push_back(number);
      std::ranges::push_heap(heap_, std::greater());
    }
  }

  // Takes the least out. The ring's last is the largest, so the heap empties
  // before the ring does.
  double Pop() {
    if (heap_.empty() || ring_[front_ & mask_] < heap_.front())
      return ring_[front_++ & mask_];
    std::ranges::pop_heap(heap_, std::greater());
    const double least = heap_.back();
    heap_.pop_back();
    return least;
  }

 private:
  std::vector<double> ring_;
  size_t mask_;
  size_t front_ = 0;
  size_t end_;
  std::vector<double> heap_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_NEARLY_SORTED_QUEUE_H_
