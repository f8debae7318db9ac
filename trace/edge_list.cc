#include "trace/edge_list.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/dictionary.h"
#include "trace/graphviz.h"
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

bool IsEdgeColumnName(absl::string_view word) {
  return absl::StrContains(
      " from to source target destination src dst dest node1 node2 page1 page2 "
      "vertex1 vertex2 id1 id2 node vertex page next prev previous current "
      "parent child head tail origin successor neighbour neighbor fromnode "
      "tonode fromnodeid tonodeid frompage topage nextpage sourceid targetid ",
      absl::AsciiStrToLower(
          absl::StrCat(" ", absl::StrReplaceAll(word, {{"_", ""}}), " ")));
}

bool NamesAVertexOf(const EdgeLine& line, std::span<const EdgeLine> others) {
  const auto ends = FirstTokens<2>(line.text);
  return std::ranges::any_of(others, [&](const EdgeLine& other) {
    const std::vector<absl::string_view> tokens = EdgeTokens(other.text);
    return std::ranges::find_first_of(tokens, ends) != tokens.end();
  });
}

// A title or a header is unlike the lines below in its names, its separator or
// its want of numbers.
bool IsHeading(const EdgeLine& line, std::span<const EdgeLine> below) {
  const std::vector<absl::string_view> tokens = EdgeTokens(line.text);
  const auto all_below = [&](auto test) {
    return !below.empty() &&
           std::ranges::all_of(
               below, [&](const EdgeLine& other) { return test(other.text); });
  };
  const auto has_separator = [](const std::string& text) {
    return text.find_first_of(",\t>") != std::string::npos ||
           text.find(';') < text.size() - 1;
  };
  if (tokens.size() >= 2 && IsEdgeColumnName(tokens[0]) &&
      IsEdgeColumnName(tokens[1]))
    return true;
  if (!has_separator(line.text) && all_below(has_separator)) return true;
  return std::ranges::none_of(tokens, StartsLikeNumber) &&
         all_below([](const std::string& text) {
           return IsNumeric(EdgeTokens(text).back());
         });
}

// The lines above the first edge. Any title above a header goes with it.
size_t CountHeadings(std::span<const EdgeLine> lines) {
  constexpr size_t kMostHeadings = 4;
  size_t count = 0;
  for (size_t at = 0; at < std::min(lines.size(), kMostHeadings); ++at) {
    const std::span<const EdgeLine> below = lines.subspan(at + 1);
    if (StartsLikeNumber(FirstTokens<1>(lines[at].text)[0]) ||
        NamesAVertexOf(lines[at], below))
      break;
    if (IsHeading(lines[at], below)) count = at + 1;
  }
  return count;
}

// We read the columns in one order, so a header must not promise another.
absl::Status CheckOrderOfColumns(const EdgeLine& header) {
  const std::vector<absl::string_view> tokens = EdgeTokens(header.text);
  // A data frame's first column is its index, and has no name.
  const size_t first = header.text.starts_with(',') ? 1 : 0;
  for (size_t at = 0; at < tokens.size(); ++at) {
    const std::string word =
        absl::AsciiStrToLower(absl::StrCat(" ", tokens[at], " "));
    if ((absl::StrContains(" from source src ", word) && first + at != 0) ||
        (absl::StrContains(" to target dst dest destination ", word) &&
         first + at != 1))
      return Error(
          "line ", header.number,
          ": the columns must be FROM, TO and any weight, in that order, not ",
          Quoted(header.text));
  }
  return absl::OkStatus();
}

// Whether a first line that is read as an edge may be a title, or the counts of
// vertices and edges.
bool IsDoubtfulEdge(const EdgeLine& line, std::span<const EdgeLine> below) {
  const auto [from, to] = FirstTokens<2>(line.text);
  if (below.empty()) return false;
  if (StartsLikeNumber(from))
    return below.size() > 2 && to == absl::StrCat(below.size()) &&
           ParseNumber(from).value_or(0) > 2;
  return !NamesAVertexOf(line, below) ||
         std::ranges::all_of(below, [](const EdgeLine& other) {
           return StartsLikeNumber(other.text);
         });
}

absl::StatusOr<std::vector<WrittenEdge>> ListedEdges(
    absl::string_view text, std::vector<std::string>& notes) {
  const std::vector<EdgeLine> lines = EdgeLines(text);
  const size_t headings = CountHeadings(lines);
  std::vector<WrittenEdge> edges;
  for (size_t at = 0; at < lines.size(); ++at) {
    const auto& [number, line] = lines[at];
    const std::span<const EdgeLine> below = std::span(lines).subspan(at + 1);
    if (at < headings) {
      if (at + 1 == headings && EdgeTokens(line).size() <= 3)
        PAGESIM_RETURN_IF_ERROR(CheckOrderOfColumns(lines[at]));
      notes.push_back(absl::StrCat("line ", number, ": skipped the heading ",
                                   Quoted(line)));
      continue;
    }
    if (at == 0 && IsDoubtfulEdge(lines[0], below)) {
      notes.push_back(absl::StrCat(
          "line ", number, ": took ", Quoted(line),
          " as an edge; if it is a title or a count, start it with #"));
    }
    const std::vector<absl::string_view> tokens = EdgeTokens(line);
    edges.push_back({number, {tokens.begin(), tokens.end()}});
  }
  return edges;
}

absl::StatusOr<EdgeList::Edge> ParseEdge(std::span<const std::string> tokens,
                                         Dictionary& vertices) {
  if (tokens.size() != 2 && tokens.size() != 3)
    return Expected("FROM TO [WEIGHT]", absl::StrJoin(tokens, " "));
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
  PAGESIM_ASSIGN_OR_RETURN(
      const std::vector<WrittenEdge> written,
      IsGraphviz(text) ? GraphvizEdges(text) : ListedEdges(text, graph.notes));
  size_t width = 0;
  for (const auto& [number, tokens] : written) {
    absl::StatusOr<Edge> edge = ParseEdge(tokens, vertices);
    if (edge.ok() && width != 0 && tokens.size() != width)
      edge = Error("give every edge a weight, or none");
    if (!edge.ok()) return At(absl::StrCat("line ", number), edge.status());
    graph.edges.push_back(*edge);
    width = tokens.size();
  }
  if (graph.edges.empty())
    return Error("the file has no edge; write one on each line, as FROM TO");
  return graph;
}

absl::StatusOr<EdgeList> EdgeList::Read(
    const std::string& path, absl::FunctionRef<void(absl::string_view)> note) {
  PAGESIM_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  PAGESIM_ASSIGN_OR_RETURN(EdgeList graph, At(path, Parse(text)));
  for (const std::string& remark : graph.notes)
    note(absl::StrCat(path, ": ", remark));
  return graph;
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
    return Error("the graph names none of the trace's pages, such as ",
                 Quoted(graph.names[0]));
  return graph;
}

}  // namespace pagesim
