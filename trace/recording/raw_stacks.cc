#include "trace/recording/raw_stacks.h"

namespace pagesim {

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
  const StackId caller =
      process.open_calls.empty() ? kNoStack : process.open_calls.back();
  if (!region) return {caller, kNoFile, address};
  return {caller, region->file, address - region->first + region->offset};
}

StackId RawStacks::At(uint64_t address, Process& process) {
  const Node node = Locate(address, process);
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
