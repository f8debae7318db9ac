#include "trace/graphviz.h"

#include <algorithm>
#include <optional>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/status.h"

namespace pagesim {
namespace {

struct DotToken {
  uint64_t line;
  std::string text;
  bool is_name;

  bool Is(absl::string_view mark) const { return !is_name && text == mark; }
  bool is_arrow() const { return Is("->") || Is("--"); }
};

bool StartsWithArrow(absl::string_view text) {
  return absl::StartsWith(text, "->") || absl::StartsWith(text, "--");
}

size_t LengthUpTo(absl::string_view text, absl::string_view end, size_t from) {
  return std::min(text.find(end, from), text.size() - end.size()) + end.size();
}

size_t LengthOfDotName(absl::string_view text) {
  size_t length = 0;
  while (length < text.size() && !StartsWithArrow(text.substr(length)) &&
         !absl::StrContains(" \t\r\n{}[];,=\"", text[length]))
    ++length;
  return length;
}

std::vector<DotToken> DotTokens(absl::string_view text) {
  std::vector<DotToken> tokens;
  uint64_t line = 1;
  while (!text.empty()) {
    size_t length = 1;
    if (absl::StartsWith(text, "//") || text[0] == '#') {
      length = std::min(text.find_first_of("\r\n"), text.size());
    } else if (absl::StartsWith(text, "/*")) {
      length = LengthUpTo(text, "*/", 2);
    } else if (text[0] == '"') {
      while (length < text.size() && text[length] != '"')
        length += text[length] == '\\' ? 2U : 1U;
      tokens.push_back({line, std::string(text.substr(1, length - 1)), true});
      length = std::min(length + 1, text.size());
    } else if (!absl::ascii_isspace(static_cast<uint8_t>(text[0]))) {
      const size_t name = LengthOfDotName(text);
      length = name > 0 ? name : StartsWithArrow(text) ? 2 : 1;
      // What follows a colon is a port of the vertex.
      tokens.push_back(
          {line,
           std::string(text.substr(
               0, std::min(length, text.substr(0, length).find(':')))),
           name > 0});
    }
    line +=
        static_cast<uint64_t>(std::ranges::count(text.substr(0, length), '\n'));
    text.remove_prefix(length);
  }
  return tokens;
}

// Takes the attributes in brackets at `at`, if there are any.
std::optional<std::string> TakeDotWeight(std::span<const DotToken> tokens,
                                         size_t& at) {
  std::optional<std::string> weight;
  while (at < tokens.size() && tokens[at].Is("[")) {
    for (; at < tokens.size() && !tokens[at].Is("]"); ++at) {
      if (at + 2 < tokens.size() && tokens[at + 1].Is("=") &&
          (tokens[at].text == "len" ||
           (tokens[at].text == "weight" && !weight)))
        weight = tokens[at + 2].text;
    }
    at = std::min(at + 1, tokens.size());
  }
  return weight;
}

}  // namespace

bool IsGraphviz(absl::string_view text) {
  constexpr size_t kRoomForComments = 16384;
  const std::vector<DotToken> tokens =
      DotTokens(text.substr(0, kRoomForComments));
  const auto is = [&](size_t at, absl::string_view word) {
    return at < tokens.size() && absl::EqualsIgnoreCase(tokens[at].text, word);
  };
  const size_t at = is(0, "strict") ? 1 : 0;
  return (is(at, "graph") || is(at, "digraph")) &&
         (is(at + 1, "{") || is(at + 2, "{"));
}

absl::StatusOr<std::vector<WrittenEdge>> GraphvizEdges(absl::string_view text) {
  const std::vector<DotToken> tokens = DotTokens(text);
  std::vector<WrittenEdge> edges;
  std::string usual_weight = "1";
  for (size_t at = 0; at < tokens.size();) {
    const size_t start = at;
    const size_t first_of_chain = edges.size();
    for (++at; at < tokens.size() && tokens[at].is_arrow(); at += 2) {
      const bool joins_two =
          at >= 2 && at + 2 < tokens.size() && tokens[at - 1].is_name &&
          !tokens[at - 1].text.empty() && tokens[at + 1].is_name &&
          !tokens[at - 2].Is(",") && !tokens[at + 2].Is(",");
      if (!joins_two) {
        return Error(
            "line ", tokens[at].line,
            ": an edge must join two names; write out each edge of a group");
      }
      edges.push_back(
          {tokens[at].line, {tokens[at - 1].text, tokens[at + 1].text}});
    }
    const std::optional<std::string> weight = TakeDotWeight(tokens, at);
    if (weight && tokens[start].text == "edge") usual_weight = *weight;
    for (WrittenEdge& edge : std::span(edges).subspan(first_of_chain))
      edge.tokens.push_back(weight.value_or(usual_weight));
  }
  if (tokens.empty() || !tokens.back().Is("}"))
    return Error("the graph has no closing brace, so the file may be cut off");
  return edges;
}

}  // namespace pagesim
