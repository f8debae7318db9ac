#include "trace/recording/stack_namer.h"

namespace pagesim {

absl::Status StackNamer::Consume(std::span<const Access> accesses) {
  by_raw_id_.resize(raw_.size());
  batch_.clear();
  for (const Access& access : accesses)
    batch_.push_back(access.MadeIn(Name(access.stack())));
  return sink_.Consume(batch_);
}

StackId StackNamer::Name(StackId stack) {
  if (stack == kNoStack || by_raw_id_[Index(stack)] != kNoStack)
    return by_raw_id_[Index(stack)];
  StackId named = Name(raw_[stack].caller);
  for (const uint32_t place : PlacesOf(raw_[stack])) {
    const auto [found, is_new] = ids_of_stacks_.try_emplace(
        {named, place}, static_cast<StackId>(named_.nodes.size() + 1));
    if (is_new) named_.nodes.push_back({named, place});
    named = found->second;
  }
  return by_raw_id_[Index(stack)] = named;
}

const std::vector<uint32_t>& StackNamer::PlacesOf(const RawStacks::Node& node) {
  std::vector<uint32_t>& ids = places_by_instruction_[{node.file, node.offset}];
  if (!ids.empty()) return ids;
  const auto& [path, inode] = raw_.files()[Index(node.file)];
  Symbols& symbols = symbols_.try_emplace(node.file, path, inode).first->second;
  const std::vector<CodePlace> places =
      node.offset == RawStacks::kGap.offset
          ? std::vector<CodePlace>{{kCallsLeftOut, "", path}}
          : symbols.PlacesAt(node.offset);
  for (const CodePlace& place : places) {
    const auto [found, is_new] = ids_of_places_.try_emplace(
        place, static_cast<uint32_t>(named_.places.size()));
    if (is_new) named_.places.push_back(place);
    ids.push_back(found->second);
  }
  return ids;
}

}  // namespace pagesim
