#ifndef PAGESIM_BASE_CONTAINERS_INDEX_LISTS_H_
#define PAGESIM_BASE_CONTAINERS_INDEX_LISTS_H_

#include <cstddef>

#include "base/check.h"
#include "base/containers/id_array.h"

namespace pagesim {

// Doubly linked lists of the ids below `capacity`, in one array. An id is in
// at most one list. Each list is a ring through a sentinel of its own, so no
// operation branches.
template <typename Id>
class IndexLists {
 public:
  explicit IndexLists(size_t capacity, size_t lists = 1)
      : capacity_(capacity), links_(capacity + lists, {kAbsent, kAbsent}) {
    for (size_t list = 0; list < lists; ++list) {
      links_[End(list)] = {End(list), End(list)};
    }
  }

  // What Front, Back and Next give past the end of a list.
  Id End(size_t list = 0) const { return static_cast<Id>(capacity_ + list); }
  Id Front(size_t list = 0) const { return links_[End(list)].next; }
  Id Back(size_t list = 0) const { return links_[End(list)].previous; }
  Id Next(Id id) const { return links_[id].next; }
  bool Empty(size_t list = 0) const { return Front(list) == End(list); }
  bool Contains(Id id) const { return links_[id].next != kAbsent; }

  void PushBack(Id id, size_t list = 0) {
    PAGESIM_DCHECK(!Contains(id));
    Link(id, Back(list), End(list));
  }

  void Remove(Id id) {
    Unlink(id);
    links_[id].next = kAbsent;
  }

  void MoveToBack(Id id, size_t list = 0) {
    Unlink(id);
    Link(id, Back(list), End(list));
  }

  void MoveToFront(Id id, size_t list = 0) {
    Unlink(id);
    Link(id, End(list), Front(list));
  }

  [[gnu::always_inline]] void CacheAhead(Id id) const { links_.CacheAhead(id); }

 private:
  static constexpr Id kAbsent = static_cast<Id>(UINT32_MAX);

  struct Links {
    Id previous;
    Id next;
  };

  void Link(Id id, Id previous, Id next) {
    links_[id] = {previous, next};
    links_[previous].next = id;
    links_[next].previous = id;
  }

  void Unlink(Id id) {
    PAGESIM_DCHECK(Contains(id));
    const Id previous = links_[id].previous;
    const Id next = links_[id].next;
    links_[previous].next = next;
    links_[next].previous = previous;
  }

  size_t capacity_;
  IdArray<Id, Links> links_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_INDEX_LISTS_H_
