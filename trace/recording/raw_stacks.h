#ifndef PAGESIM_TRACE_RECORDING_RAW_STACKS_H_
#define PAGESIM_TRACE_RECORDING_RAW_STACKS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/call_stacks.h"
#include "trace/recording/tool/wire.h"
#include "trace/spaces/region_map.h"

namespace pagesim {

// Numbers the stacks that the tool reports, as instructions in files. Only
// those that get through the filter are given names, by a StackNamer.
//
// A call that is open already takes the stack back to it. So a recursive
// program has few stacks, and none is deep. A compiler still has tens of
// millions. Once there are too many, a deep stack keeps only its two ends: the
// outer one tells the phase of the program, and the inner one what it does.
class RawStacks {
 public:
  struct CodeFile {
    std::string path;  // Empty for code that has no file.
    uint64_t inode;

    friend auto operator<=>(const CodeFile&, const CodeFile&) = default;
  };
  struct Node {
    StackId caller;
    FileId file;  // An index of files().
    uint64_t offset;

    friend bool operator==(const Node&, const Node&) = default;
    template <typename Hash>
    friend Hash AbslHashValue(Hash hash, const Node& node) {
      return Hash::combine(
          std::move(hash),
          uint64_t{Index(node.caller)} << 32 | Index(node.file), node.offset);
    }
  };
  // It stands for the calls between the two ends.
  static constexpr Node kGap = {kNoStack, kNoFile, UINT64_MAX};
  struct OpenCall {
    Node place;                // Without its caller.
    uint64_t digest;           // Of this call and all that are outside it.
    StackId stack = kNoStack;  // It is found only once it is needed.
  };
  // What is known of one process. A child starts with a copy.
  struct Process {
    RegionMap mapped_files;
    std::optional<Region> last_run;  // It spares most searches of those.
    std::vector<OpenCall> open_calls;
    StackId running = kNoStack;
  };

  // Takes a kWireMap.
  void Map(const WireMessage& map, std::string path, Process& process);
  // The stack of the instruction at `address`, within the calls that are open.
  StackId At(uint64_t address, Process& process);
  // The instruction at `address` has made a call.
  static void Call(uint64_t address, Process& process);

  const Node& operator[](StackId stack) const { return nodes_[Index(stack)]; }
  size_t size() const { return nodes_.size(); }
  const std::vector<CodeFile>& files() const { return files_; }
  // If so, some stacks lack their innermost calls too.
  bool is_full() const { return ids_.size() >= kMostStacks; }

 private:
  static constexpr size_t kMostWholeStacks = 300'000;
  static constexpr size_t kOuterCalls = 7;
  static constexpr size_t kInnerCalls = 3;
  // They take about 1 GiB.
  static constexpr size_t kMostStacks = 14'000'000;

  static Node Locate(uint64_t address, Process& process);
  StackId StackOf(std::span<OpenCall> calls);
  StackId Within(StackId caller, Node node);
  StackId Add(const Node& node);

  std::vector<CodeFile> files_ = {{}};
  std::map<CodeFile, FileId> ids_of_files_;
  std::vector<Node> nodes_ = {{}};
  absl::flat_hash_map<Node, StackId> ids_;
  // A look-up usually misses the processor's cache, so a stack that has been
  // seen takes only this one. Two digests of 64 bits hardly ever collide.
  absl::flat_hash_map<uint64_t, StackId> by_digest_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_RAW_STACKS_H_
