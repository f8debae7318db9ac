#include "trace/edge_list.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/dictionary.h"
#include "trace/io/encoding.h"
#include "trace/read_options.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

uint32_t VertexNamed(absl::string_view name, Dictionary& vertices) {
  return static_cast<uint32_t>(vertices.NumberOf(PlainName(name)));
}

std::vector<absl::string_view> EdgeTokens(absl::string_view line) {
  std::vector<absl::string_view> tokens;
  for (absl::string_view token; !(token = NextToken(line)).empty();) {
    // Graphviz's arrows, and NetworkX's mark for no attributes.
    if (token != "->" && token != "--" && token != "{}")
      tokens.push_back(token);
  }
  return tokens;
}

struct EdgeLine {
  uint64_t number;
  std::string text;
};

std::vector<EdgeLine> EdgeLines(absl::string_view text) {
  const std::string plain =
      absl::StrReplaceAll(text, {{"\r\n", "\n"}, {"\r", "\n"}});
  std::vector<EdgeLine> lines;
  std::string scratch;
  uint64_t number = 0;
  for (const absl::string_view raw : absl::StrSplit(plain, '\n')) {
    // Graphviz needs no spaces round its arrows.
    std::string line = absl::StrReplaceAll(WithoutComment(Tidied(raw, scratch)),
                                           {{"->", " -> "}, {"--", " -- "}});
    // A table with semicolons has decimal commas.
    if (std::ranges::count(line, ';') == 2)
      std::ranges::replace(line, ',', '.');
    ++number;
    if (!EdgeTokens(line).empty()) lines.push_back({number, std::move(line)});
  }
  return lines;
}

// It has usual names, or words where all the lines below have numbers.
bool StartsWithHeader(std::span<const EdgeLine> lines) {
  if (lines.empty()) return false;
  const auto [from, to] = FirstTokens<2>(lines[0].text);
  if (absl::StrContains(
          " from,to source,target source,destination src,dst node1,node2 ",
          absl::AsciiStrToLower(absl::StrCat(" ", from, ",", to, " "))))
    return true;
  return lines.size() > 1 &&
         std::ranges::none_of(EdgeTokens(lines[0].text), StartsLikeNumber) &&
         std::ranges::all_of(lines.subspan(1), [](const EdgeLine& line) {
           return std::ranges::all_of(EdgeTokens(line.text), IsNumeric);
         });
}

absl::StatusOr<EdgeList::Edge> ParseEdge(
    std::span<const absl::string_view> tokens, absl::string_view line,
    Dictionary& vertices) {
  if (tokens.size() != 2 && tokens.size() != 3)
    return Expected("FROM TO [WEIGHT]", line);
  for (const absl::string_view name : tokens.first(2)) {
    if (IsNumeric(name)) PAGESIM_RETURN_IF_ERROR(ParseNumber(name).status());
  }
  EdgeList::Edge edge{VertexNamed(tokens[0], vertices),
                      VertexNamed(tokens[1], vertices)};
  if (tokens.size() == 3) {
    PAGESIM_ASSIGN_OR_RETURN(
        edge.weight,
        At("the weight", ParseReal(tokens[2], 0, Weight::kMostCost)));
  }
  return edge;
}

}  // namespace

absl::StatusOr<EdgeList> EdgeList::Parse(absl::string_view text) {
  EdgeList graph;
  Dictionary vertices(graph.names);
  const std::vector<EdgeLine> lines = EdgeLines(text);
  size_t width = 0;
  for (const auto& [number, line] :
       std::span(lines).subspan(StartsWithHeader(lines) ? 1 : 0)) {
    const std::vector<absl::string_view> tokens = EdgeTokens(line);
    absl::StatusOr<Edge> edge = ParseEdge(tokens, line, vertices);
    if (edge.ok() && width != 0 && tokens.size() != width)
      edge = Error("give every edge a weight, or none");
    if (!edge.ok()) return At(absl::StrCat("line ", number), edge.status());
    graph.edges.push_back(*edge);
    width = tokens.size();
  }
  if (graph.edges.empty()) return Error("there is no edge");
  return graph;
}

absl::StatusOr<EdgeList> EdgeList::Read(const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return At(path, Parse(text));
}

absl::StatusOr<EdgeList> EdgeList::On(const Trace& trace) const {
  if (ProcessesOf(trace.pages()) > 1)
    return Error(
        "a graph names the pages of one process, and the trace has several");
  EdgeList graph;
  Dictionary vertices(graph.names);
  for (size_t page = 0; page < trace.pages().size(); ++page) {
    const std::string name = trace.NameOf(static_cast<PageId>(page));
    if (VertexNamed(name, vertices) != page)
      return Error("the page ", Quoted(name), " is the same number as another");
  }
  bool shares_a_page = false;
  for (const auto& [from, to, weight] : edges) {
    const Edge& edge = graph.edges.emplace_back(
        Edge{VertexNamed(names[from], vertices),
             VertexNamed(names[to], vertices), weight});
    shares_a_page |= std::min(edge.from, edge.to) < trace.pages().size();
  }
  if (!shares_a_page)
    return Error("it names none of the trace's pages, such as ",
                 Quoted(graph.names[0]));
  return graph;
}

}  // namespace pagesim
