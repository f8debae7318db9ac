#include "theory/worst_case/policy_graph.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "base/next_uses.h"

namespace pagesim {
namespace {

size_t LabelOf(size_t page, ShortList& pages) {
  if (!pages.Contains(page)) pages.Append(page);
  return pages.PlaceOf(page);
}

}  // namespace

PolicyGraph::PolicyGraph(const RunConfig& run, size_t pages)
    : run_(run),
      pages_(pages),
      promise_length_(PromiseLength(run.lookahead, pages)),
      nodes_(1),
      examples_(1) {
  for (size_t page = 0; page < pages; ++page) examples_[0].pages.Append(page);
}

size_t PolicyGraph::PromiseLength(Lookahead lookahead, size_t pages) {
  // How far a natural window reaches depends on memory, so all is promised.
  if (lookahead.depends_on_memory()) return pages;
  return std::min<uint64_t>(lookahead.size,
                            lookahead.model == LookaheadModel::kWeak
                                ? ShortList::kMost
                                : pages - 1) +
         1;
}

size_t PolicyGraph::bytes() const {
  constexpr size_t kForAKey = 24;
  constexpr size_t kForAMemory = 160;
  return nodes_.capacity() * (sizeof(Node) + sizeof(Example) + sizeof(size_t)) +
         edges_.capacity() * sizeof(Edge) + index_of_.capacity() * kForAKey +
         memories_.size() * kForAMemory;
}

std::span<const PolicyGraph::Edge> PolicyGraph::EdgesOf(size_t index) {
  while (first_edge_.size() <= index + 1) Grow();
  return std::span(edges_).subspan(first_edge_[index],
                                   first_edge_[index + 1] - first_edge_[index]);
}

PolicyGraph::Edge PolicyGraph::EdgeThatPromises(size_t index, uint32_t label) {
  return *std::ranges::find_if(EdgesOf(index), [&](const Edge& edge) {
    const ShortList promise = nodes_[edge.to].promise;
    return promise[promise.size() - 1] == edge.labels[label];
  });
}

void PolicyGraph::Grow() {
  const size_t from = first_edge_.size() - 1;
  ShortList promise = PromisedPages(from);
  size_t in_block = examples_[from].in_block;
  Memory memory;
  const bool is_weak = run_.lookahead.model == LookaheadModel::kWeak;
  if (nodes_[from].serves) {
    memory = Replay(from);
    const uint32_t served = promise[0];
    promise.DropFirst();
    if (run_.policy.info->window != WindowUse::kSlides)
      in_block = (in_block == 0 ? promise_length_ : in_block) - 1;
    // The page may come again before others that are promised.
    for (size_t place = 0; !is_weak && place < promise.size(); ++place) {
      ShortList longer = promise;
      longer.Insert(place, served);
      AddEdge(from, memory, longer, in_block + (place < in_block ? 1 : 0));
    }
  }
  for (size_t page = 0; page < pages_; ++page) {
    if (!is_weak && promise.Contains(page)) continue;
    ShortList longer = promise;
    longer.Append(page);
    AddEdge(from, memory, longer, in_block);
  }
  first_edge_.push_back(edges_.size());
}

ShortList PolicyGraph::PromisedPages(size_t index) const {
  ShortList pages;
  for (size_t place = 0; place < nodes_[index].promise.size(); ++place)
    pages.Append(examples_[index].pages[nodes_[index].promise[place]]);
  return pages;
}

// The references that led here, followed by the promise, show the policy at
// each step the window that was promised then.
PolicyGraph::Memory PolicyGraph::Replay(size_t index) {
  std::vector<Reference> references;
  for (size_t at = index; nodes_[at].serves; at = examples_[at].parent)
    references.emplace_back(PageId{examples_[at].pages[nodes_[at].promise[0]]},
                            false);
  std::ranges::reverse(references);
  const size_t served = references.size();
  const ShortList promise = PromisedPages(index);
  for (size_t place = 1; place < promise.size(); ++place)
    references.emplace_back(PageId{promise[place]}, false);

  const NextUses next_uses(references, pages_);
  const auto kernel = Kernel::Make(run_, {.references = references,
                                          .pages = pages_,
                                          .next_uses = &next_uses,
                                          .is_inspected = true});
  kernel->ServeUntil(served - 1);
  kernel->ResetCounts();
  kernel->ServeUntil(served);
  nodes_[index].loads = static_cast<uint8_t>(kernel->counts().loads());
  return Describe(*kernel, served);
}

PolicyGraph::Memory PolicyGraph::Describe(Kernel& kernel, size_t served) {
  const PolicyState state = kernel.State();
  const FrameTable& frames = kernel.frames();
  ShortList pages;
  std::string text;
  for (const PolicyState::Line& line : state.lines) {
    for (const PageId page : line.pages)
      absl::StrAppend(&text, LabelOf(Index(page), pages), " ");
    text += ';';
  }
  // Without lines, the order that matters is that of the frames, from the hand.
  const size_t hand = state.hand == kNoFrame ? 0 : Index(state.hand);
  std::vector<std::string> by_label(pages_);
  for (size_t step = 0; step < frames.size(); ++step) {
    const auto frame = static_cast<FrameId>((hand + step) % frames.size());
    if (frames.PageIn(frame) == kNoPage) continue;
    std::string& own = by_label[LabelOf(Index(frames.PageIn(frame)), pages)];
    own = frame == state.hand ? "hand" : "resident";
    for (const PolicyState::Column& column : state.columns)
      absl::StrAppend(&own, " ", column.values[Index(frame)]);
  }
  for (const std::string& own : by_label) absl::StrAppend(&text, own, ";");
  for (const auto& [name, value] : state.numbers)
    absl::StrAppend(&text, value, ";");
  if (run_.policy.info->has(kOnTick))
    absl::StrAppend(&text, served % WholeOrFrames(run_.policy.arguments, "tick",
                                                  run_.frames));
  return {memories_.try_emplace(text, memories_.size() + 1).first->second,
          pages};
}

void PolicyGraph::AddEdge(size_t from, Memory memory, ShortList promise,
                          size_t in_block) {
  Node node{.promise = {}, .serves = promise.size() == promise_length_};
  for (size_t place = 0; place < promise.size(); ++place)
    node.promise.Append(LabelOf(promise[place], memory.pages));
  node.named = static_cast<uint8_t>(memory.pages.size());
  ShortList labels;
  for (size_t label = 0; label < pages_; ++label)
    labels.Append(LabelOf(examples_[from].pages[label], memory.pages));
  const auto [entry, is_new] =
      index_of_.try_emplace({node.promise, memory.id, in_block}, size());
  edges_.push_back({entry->second, labels});
  if (!is_new) return;
  nodes_.push_back(node);
  examples_.push_back({static_cast<uint32_t>(from),
                       static_cast<uint8_t>(in_block), memory.pages});
}

}  // namespace pagesim
