#ifndef PAGESIM_TRACE_SPACES_MOVED_PAGES_H_
#define PAGESIM_TRACE_SPACES_MOVED_PAGES_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/ids.h"

namespace pagesim {

// Where the pages of one address space are that have been moved. To move a
// range again takes logarithmic time, however many pages it has.
//
// It is a treap, in which a node can owe its descendants a distance. That is
// slower than a B-tree, so a page comes here only with its first move.
class MovedPages {
 public:
  // A virtual page's number, and the page that is there.
  using Entry = std::pair<uint64_t, PageId>;

  // The place must be vacant.
  void Insert(Entry entry);
  // Removes those in a range, with both its ends, and returns them in order.
  std::vector<Entry> Take(uint64_t first, uint64_t last);
  // Returns how many pages went. Their new places must be vacant.
  size_t Move(uint64_t first, uint64_t last, uint64_t to);

  // kNoPage if none is there.
  PageId At(uint64_t place) const;
  bool Has(PageId page) const { return nodes_.contains(page); }
  uint64_t PlaceOf(PageId page) const;

 private:
  struct Node {
    uint64_t place;  // Without what its ancestors owe.
    PageId page;
    uint64_t owed = 0;
    size_t size = 1;
    Node* parent = nullptr;
    Node* left = nullptr;
    Node* right = nullptr;
  };

  static void Shift(Node* tree, uint64_t distance);
  static void Pay(Node& node);
  static Node* Adopt(Node& node, Node* left, Node* right);
  static Node* Join(Node* left, Node* right);
  // The second tree starts at `place`.
  static std::pair<Node*, Node*> Split(Node* tree, uint64_t place);
  Node* CutOut(uint64_t first, uint64_t last);
  void PutIn(Node* tree, uint64_t first);
  void Dissolve(Node* tree, std::vector<Entry>& entries);

  absl::flat_hash_map<PageId, std::unique_ptr<Node>> nodes_;
  Node* root_ = nullptr;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_MOVED_PAGES_H_
