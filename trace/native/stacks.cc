#include "trace/native/stacks.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/access.h"
#include "trace/native/tables.h"

namespace pagesim::native {
namespace {

constexpr absl::string_view kPlaceTextsTag = "placetxt";
constexpr absl::string_view kPlaceNumbersTag = "placenum";
constexpr absl::string_view kStackNodesTag = "stacklst";
constexpr absl::string_view kReferenceStacksTag = "refstack";

}  // namespace

std::vector<Section> SectionsOfStacks(const CallStacks& stacks,
                                      std::span<const StackId> of_references) {
  if (of_references.empty()) return {};
  std::string texts;
  std::string numbers;
  for (const auto& [function, source, library, offset, line] : stacks.places) {
    texts += EncodeNames(std::array{function, source, library});
    AppendBytes(numbers, std::array{offset, line});
  }
  std::vector<Section> sections;
  sections.push_back({kPlaceTextsTag, std::move(texts)});
  sections.push_back({kPlaceNumbersTag, std::move(numbers)});
  sections.push_back(
      {kStackNodesTag, std::string(AsBytes(std::span(stacks.nodes)))});
  sections.push_back(
      {kReferenceStacksTag, std::string(AsBytes(of_references))});
  return sections;
}

StoredStacks::StoredStacks(SectionReader& reader)
    : texts_(reader.Take(kPlaceTextsTag)),
      numbers_(reader.TakeItems<uint64_t>(kPlaceNumbersTag)),
      nodes_(reader.TakeItems<CallStacks::Node>(kStackNodesTag)),
      of_references_(reader.TakeItems<StackId>(kReferenceStacksTag)) {}

absl::StatusOr<CallStacks> StoredStacks::Tree(uint64_t references) const {
  CallStacks stacks;
  if (of_references_.empty()) return stacks;
  absl::string_view rest = texts_;
  for (size_t at = 0; at + 1 < numbers_.size(); at += 2) {
    std::vector<std::string> texts;
    while (texts.size() < 3) {
      if (!TakeName(rest, texts))
        return Error("a place in the code is cut off");
    }
    stacks.places.push_back(
        {texts[0], texts[1], texts[2], numbers_[at], numbers_[at + 1]});
  }
  for (const CallStacks::Node& node : nodes_) {
    if (Index(node.caller) > stacks.nodes.size() ||
        node.place >= stacks.places.size())
      return Error("a call stack's caller or place is out of range");
    stacks.nodes.push_back(node);
  }
  const auto is_known = [&](StackId stack) {
    return stack != kNoStack && Index(stack) <= nodes_.size();
  };
  if (of_references_.size() != references ||
      nodes_.size() >> Access::kStackBits != 0 ||
      !std::ranges::all_of(of_references_, is_known))
    return Error("the call stacks do not fit the references");
  return stacks;
}

std::vector<StackId> StoredStacks::OfReferences(size_t count) const {
  const auto wanted = of_references_.first(of_references_.empty() ? 0 : count);
  return {wanted.begin(), wanted.end()};
}

}  // namespace pagesim::native
