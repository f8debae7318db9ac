#include "trace/recording/raw_stacks.h"

#include "absl/hash/hash.h"

namespace pagesim {
namespace {

uint64_t DigestOf(std::span<const RawStacks::OpenCall> calls) {
  return calls.empty() ? 0 : calls.back().digest;
}

uint64_t Extended(uint64_t digest, const RawStacks::Node& place) {
  return absl::HashOf(digest, place);
}

}  // namespace

void RawStacks::Map(const WireMessage& map, std::string path,
                    Process& process) {
  process.mapped_files.Cut(map.first, map.last);
  process.last_run.reset();
  if ((map.flags & kWireHasFile) == 0) return;
  const auto [found, is_new] = ids_of_files_.try_emplace(
      {std::move(path), map.file.inode}, static_cast<FileId>(files_.size()));
  if (is_new) files_.push_back(found->first);
  process.mapped_files.Add({map.first, map.last, Backing::kPrivateFile,
                            /*is_writable=*/false, found->second, map.place});
}

RawStacks::Node RawStacks::Locate(uint64_t address, Process& process) {
  std::optional<Region>& region = process.last_run;
  if (!region || address < region->first || address > region->last)
    region = process.mapped_files.Overlapping(address, address);
  if (!region) return {kNoStack, kNoFile, address};
  return {kNoStack, region->file, address - region->first + region->offset};
}

StackId RawStacks::At(uint64_t address, Process& process) {
  const std::span<OpenCall> open = process.open_calls;
  const Node place = Locate(address, process);
  const bool has_gap = by_digest_.size() >= kMostWholeStacks &&
                       open.size() > kOuterCalls + kInnerCalls;
  const std::span<OpenCall> outer = has_gap ? open.first(kOuterCalls) : open;
  const std::span<OpenCall> inner = open.last(has_gap ? kInnerCalls : 0);
  uint64_t digest = DigestOf(outer) + (has_gap ? 1 : 0);
  for (const OpenCall& call : inner) digest = Extended(digest, call.place);
  digest = Extended(digest, place);
  if (const auto found = by_digest_.find(digest); found != by_digest_.end())
    return found->second;

  StackId stack = StackOf(outer);
  if (has_gap) stack = Within(stack, kGap);
  for (const OpenCall& call : inner) stack = Within(stack, call.place);
  stack = Within(stack, place);
  if (!is_full()) by_digest_[digest] = stack;
  return stack;
}

void RawStacks::Call(uint64_t address, Process& process) {
  const Node place = Locate(address, process);
  process.open_calls.push_back(
      {place, Extended(DigestOf(process.open_calls), place)});
}

StackId RawStacks::StackOf(std::span<OpenCall> calls) {
  size_t known = calls.size();
  while (known > 0 && calls[known - 1].stack == kNoStack) --known;
  StackId stack = known == 0 ? kNoStack : calls[known - 1].stack;
  for (OpenCall& call : calls.subspan(known))
    stack = call.stack = Within(stack, call.place);
  return stack;
}

StackId RawStacks::Within(StackId caller, Node node) {
  node.caller = caller;
  if (const auto found = ids_.find(node); found != ids_.end())
    return found->second;
  if (is_full() && node.caller != kNoStack) return node.caller;
  return ids_[node] = Add(node);
}

StackId RawStacks::Add(const Node& node) {
  for (StackId open = node.caller; open != kNoStack;
       open = (*this)[open].caller) {
    if ((*this)[open].file == node.file && (*this)[open].offset == node.offset)
      return open;
  }
  nodes_.push_back(node);
  return static_cast<StackId>(nodes_.size() - 1);
}

}  // namespace pagesim
