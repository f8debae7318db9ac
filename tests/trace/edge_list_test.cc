#include "trace/edge_list.h"

#include "gtest/gtest.h"

namespace pagesim {
namespace {

TEST(EdgeList, ReadsWhatPeopleWrite) {
  for (const char* text :
       {"1 2 1.5\n2 16 3", "# km\r\n1,2,1.5\r\n\r\n2,0x10,3 # far\r\n",
        "From;To;km\n1;2;1,5\n2;16;3\n",
        "page\tnext\tchance\n1\t2\t1.5\r2\t16\t3",
        "1 -> 2 1.5;\n\"2\" -- \"16\" 3;"}) {
    const EdgeList graph = EdgeList::Parse(text).value();
    EXPECT_EQ(graph.names, std::vector<std::string>({"1", "2", "16"})) << text;
    ASSERT_EQ(graph.edges.size(), 2) << text;
    EXPECT_EQ(graph.edges[0].weight, 1.5) << text;
    EXPECT_EQ(graph.edges[1].from, 1) << text;
  }
  EXPECT_EQ(EdgeList::Parse("home->about\n404--500\n404 about")->edges.size(),
            3);
  EXPECT_EQ(EdgeList::Parse("a b {}\nb c {}")->edges.size(), 2);
}

TEST(EdgeList, TakesNoHeadingForAnEdge) {
  for (const char* text :
       {"page,next\na,b\nb,c\n", "Site map\nfrom,to\na,b\nb,c\n",
        "Site map\na,b\nb,c\n",
        "// site\ndigraph G {\n node [a=b];\n a -> b; \"b\"->c [a=b]\n}\n",
        "strict graph { a -- b -- c }"}) {
    const EdgeList graph = EdgeList::Parse(text).value();
    EXPECT_EQ(graph.names, std::vector<std::string>({"a", "b", "c"})) << text;
    EXPECT_EQ(graph.edges.size(), 2) << text;
  }
  EXPECT_EQ(EdgeList::Parse("page next\nnext page\n")->edges.size(), 2);
  EXPECT_EQ(EdgeList::Parse("graph { a -- b [len=2.5] }")->edges[0].weight,
            2.5);
  EXPECT_EQ(EdgeList::Parse("caller callee\na b\n")->notes.size(), 1);
  EXPECT_EQ(EdgeList::Parse("Graph 1\n1 2\n2 3\n")->notes.size(), 1);
  const EdgeList weighted =
      EdgeList::Parse(
          "graph { a:p -- b; edge [weight=3]; b -- a; a -- c [x=y][weight=5] }")
          .value();
  EXPECT_EQ(weighted.names.size(), 3);
  EXPECT_EQ(weighted.edges[0].weight + weighted.edges[1].weight +
                weighted.edges[2].weight,
            9);
  for (const char* text :
       {"id,source,target\n0,1,2\n", ",source,target\n0,1,2\n",
        "to,from\n1,2\n", "digraph { a, b -> c }"})
    EXPECT_FALSE(EdgeList::Parse(text).ok()) << text;
  EXPECT_FALSE(EdgeList::Parse("digraph { a -> { b c } }").ok());
  EXPECT_FALSE(EdgeList::Parse("digraph { a -> b; b -> c").ok());
}

TEST(EdgeList, NamesTheLineAndTheCause) {
  for (const auto& [text, message] :
       {std::pair{"1 2\n\n3", "line 3: expected FROM TO [WEIGHT], not '3'"},
        {"1 2 5\n2 3", "line 2: give every edge a weight, or none"},
        {"1 2.5", "line 1: '2.5' is not a whole number"},
        {"from to\n",
         "the file has no edge; write one on each line, as FROM TO"}})
    EXPECT_EQ(EdgeList::Parse(text).status().message(), message);
}

}  // namespace
}  // namespace pagesim
