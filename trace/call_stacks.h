// The call stacks of a recording, as a tree. A stack is a place in the code,
// and the stack that called the function there.

#ifndef PAGESIM_TRACE_CALL_STACKS_H_
#define PAGESIM_TRACE_CALL_STACKS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "base/ids.h"

namespace pagesim {

enum class StackId : uint32_t {};
inline constexpr StackId kNoStack{0};  // The root of the tree.

// The function of a place that stands for the middle of a deep stack.
inline constexpr const char* kCallsLeftOut = "[calls left out]";

struct CodePlace {
  // Empty if there is no symbol. Only then does `offset` tell the place.
  std::string function;
  std::string source;   // The path of a source file, or empty.
  std::string library;  // The path of a program or a library.
  uint64_t offset = 0;  // In that file. Code that has no file has its address.
  uint64_t line = 0;

  friend auto operator<=>(const CodePlace&, const CodePlace&) = default;
};

struct CallStacks {
  // The native format stores it as it is.
  struct Node {
    StackId caller;  // It comes before this node.
    uint32_t place;
  };

  std::vector<CodePlace> places;
  std::vector<Node> nodes;  // The first is StackId 1.

  StackId CallerOf(StackId stack) const {
    return nodes[Index(stack) - 1].caller;
  }
  const CodePlace& PlaceOf(StackId stack) const {
    return places[nodes[Index(stack) - 1].place];
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_CALL_STACKS_H_
