#include "trace/spaces/moved_pages.h"

#include <tuple>

#include "absl/hash/hash.h"

namespace pagesim {

void MovedPages::Shift(Node* tree, uint64_t distance) {
  if (tree == nullptr) return;
  tree->place += distance;
  tree->owed += distance;
}

void MovedPages::Pay(Node& node) {
  Shift(node.left, node.owed);
  Shift(node.right, node.owed);
  node.owed = 0;
}

MovedPages::Node* MovedPages::Adopt(Node& node, Node* left, Node* right) {
  node = {.place = node.place, .page = node.page, .left = left, .right = right};
  for (Node* child : {left, right}) {
    if (child == nullptr) continue;
    child->parent = &node;
    node.size += child->size;
  }
  return &node;
}

MovedPages::Node* MovedPages::Join(Node* left, Node* right) {
  if (left == nullptr || right == nullptr)
    return left == nullptr ? right : left;
  // The priorities shape the tree, and change no answer.
  const absl::Hash<PageId> priority;
  if (priority(left->page) > priority(right->page)) {
    Pay(*left);
    return Adopt(*left, left->left, Join(left->right, right));
  }
  Pay(*right);
  return Adopt(*right, Join(left, right->left), right->right);
}

std::pair<MovedPages::Node*, MovedPages::Node*> MovedPages::Split(
    Node* tree, uint64_t place) {
  if (tree == nullptr) return {};
  Pay(*tree);
  if (tree->place < place) {
    const auto [before, after] = Split(tree->right, place);
    return {Adopt(*tree, tree->left, before), after};
  }
  const auto [before, after] = Split(tree->left, place);
  return {before, Adopt(*tree, after, tree->right)};
}

MovedPages::Node* MovedPages::CutOut(uint64_t first, uint64_t last) {
  auto [before, within] = Split(root_, first);
  Node* after = nullptr;
  if (last < UINT64_MAX) std::tie(within, after) = Split(within, last + 1);
  root_ = Join(before, after);
  return within;
}

void MovedPages::PutIn(Node* tree, uint64_t first) {
  const auto [before, after] = Split(root_, first);
  root_ = Join(Join(before, tree), after);
}

void MovedPages::Dissolve(Node* tree, std::vector<Entry>& entries) {
  if (tree == nullptr) return;
  Pay(*tree);
  const Node node = *tree;
  nodes_.erase(node.page);
  Dissolve(node.left, entries);
  entries.emplace_back(node.place, node.page);
  Dissolve(node.right, entries);
}

void MovedPages::Insert(Entry entry) {
  std::unique_ptr<Node>& node = nodes_[entry.second];
  node = std::make_unique<Node>(Node{entry.first, entry.second});
  PutIn(node.get(), entry.first);
}

std::vector<MovedPages::Entry> MovedPages::Take(uint64_t first, uint64_t last) {
  std::vector<Entry> entries;
  Dissolve(CutOut(first, last), entries);
  return entries;
}

size_t MovedPages::Move(uint64_t first, uint64_t last, uint64_t to) {
  Node* const tree = CutOut(first, last);
  if (tree == nullptr) return 0;
  const size_t count = tree->size;
  Shift(tree, to - first);
  PutIn(tree, to);
  return count;
}

PageId MovedPages::At(uint64_t place) const {
  uint64_t owed = 0;
  for (const Node* node = root_; node != nullptr;) {
    const uint64_t here = node->place + owed;
    if (here == place) return node->page;
    owed += node->owed;
    node = place < here ? node->left : node->right;
  }
  return kNoPage;
}

uint64_t MovedPages::PlaceOf(PageId page) const {
  const Node* node = nodes_.at(page).get();
  uint64_t place = node->place;
  while ((node = node->parent) != nullptr) place += node->owed;
  return place;
}

}  // namespace pagesim
