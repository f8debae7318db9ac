#include <gmock/gmock.h>

#include "tests/trace/reading.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

std::string ReadTyped(const std::string& text) {
  ReadOptions options;
  options.typed = true;
  return Read(text, options);
}

TEST(PastedList, IsReadAsAPersonReadsIt) {
  for (const auto& [text, pages] :
       std::vector<std::pair<std::string, std::string>>{
           {"A, B, E, A, E.", "A B E A E"},
           {"1, 2, 3.", "1 2 3"},
           {"1, 2w.", "1 2w"},
           {"1, 2,\n3, 1.\n", "1 2 3 1"},
           {"[1, 2, 3].", "1 2 3"},
           {"{A, B, A}.", "A B A"},
           {"“A, B, A.”", "A B A"},
           {"1. 2. 1.", "1 2 1"},
           {"A. B. A.", "A B A"},
           {"1、2、3。", "1 2 3"},
           {"A，B，A", "A B A"},
           {"页面走向为：4，3，2，1。", "4 3 2 1"},
           {"Reference string: P1 P2", "P1 P2"},
           {"Reference string: P1, P2, P1.", "P1 P2 P1"},
           {"Reference string: red green red.", "red green red"},
           {"Reference string\nP1 P2 P1.", "P1 P2 P1"},
           {"Consider this string.\nA, B, A.", "A B A"},
           {"Exercise.\n1\n2\n", "1 2"},
           {"Consider the following reference string: 1, 2, 3.", "1 2 3"}}) {
    EXPECT_EQ(Read(text), pages) << text;
    EXPECT_EQ(ReadTyped(text), pages) << text;
  }
}

TEST(PastedList, IsRefusedWithWordsOfItsQuestion) {
  for (const auto& [text, cause] :
       std::vector<std::pair<std::string, std::string>>{
           {"Consider the string A, B, C, A", "line 1: 'Consider'"},
           {"A, B, C and D", "'and'"},
           {"A, B, C. How many faults?", "'How'"},
           {"A, B, C, A.\nHow many faults occur?", "line 2: 'How'"},
           {"Gegeben sei die Folge P1 P2 P3", "'Gegeben'"},
           {"FIFO: A B C A", "'FIFO:'"},
           {"A, B, C...", "'C...'"},
           {"A, B, A?", "'A?'"},
           {"Take the string A, B, C,\nA, B, D", "'Take'"},
           {"Take the following string 7, 0, 1,\n2, 0, 3, 0, 4", "'Take'"},
           {"1. 7 0 1 2 0 3", "'1.' has a full stop"},
           {"1.\n7\n0\n", "line 2: '1.' has a full stop"},
           {"a. A B C", "'a.' has a full stop"},
           {"1) 7 0 1 2 0 3", "number of a question"},
           {"(a) A B C A", "number of a question"},
           {"3、1, 2, 3, 1", "number of a question"},
           {"3、1，2，3，1", "number of a question"},
           {"（1）1，2，3，1", "number of a question"},
           {"(1)1, 2, 3, 1", "number of a question"},
           {"[1] 1 2 3 1", "number of a question"},
           {"Q1 A, B, C, A", "number of a question"},
           {"Q.1 A, B, C, A", "number of a question"},
           {"1, 2, 3, 1 [10]", "points of a question"},
           {"某进程的页面走向为1，2，\n3，4，1，2", "word of a sentence"},
           {"某进程的页面走向为1，\n2，3，4，1", "word of a sentence"},
           {"<A, B, C, A>", "'<A'"},
           {"$A, B, C, A$", "'$A'"},
           {"**A, B, C, A**", "'**A'"},
           {"`A, B, C, A`", "'`A'"},
           {"S=A,B,C,A", "'S=A'"},
           {"A, B, C, A, m=3", "'m=3'"},
           {"A, B, C, A\nFIFO\nLRU", "'FIFO'"},
           {"A, B, A, C.\n3", "above a number"},
           {"page A, page B, page A", "'page'"},
           {"1, 2, 3 and 4", "'and'"},
           {"1, 2, 3. Use 3 frames.", "'3.' has a full stop"},
           {"1, 2, 3...", "'3...'"},
           {"1 2.5 3", "'2.5'"}}) {
    EXPECT_THAT(Read(text), testing::StartsWith("error: line")) << text;
    EXPECT_THAT(ReadTyped(text), HasSubstr(cause)) << text;
  }
}

TEST(PastedList, LeavesOtherNamesAlone) {
  for (const char* text :
       {"the cat and the dog", "a.org. b.org. a.org.", "code a b c code",
        "Y Z AA AB", "user1 user2 user3 admin", "a b heap c d"})
    EXPECT_EQ(Read(text), text);
  EXPECT_EQ(Read("main\nP1\nP2\nP1\n"), "main P1 P2 P1");
  EXPECT_EQ(Read("key\nother\nkey.\n", As("pages")), "key other key.");
  EXPECT_EQ(Read("北京，中国\n上海\n广州\n北京，中国\n"),
            "北京，中国 上海 广州 北京，中国");
  EXPECT_EQ(Read("首页，支付\n首页，购物\n购物，支付\n首页，支付\n"),
            "首页 支付 首页 购物 购物 支付 首页 支付");
  EXPECT_EQ(Read("a\nb\nc\n_x\nhome\n"), "a b c _x home");
  EXPECT_EQ(Read("Q1 Q2 Q3 Q1"), "Q1 Q2 Q3 Q1");
  EXPECT_EQ(Read("(1) (2) (3) (1)"), "1 2 3 1");
  EXPECT_EQ(Read("A B and C", As("pages")), "A B and C");
  ReadOptions keys = As("pages");
  keys.text_keys = true;
  EXPECT_EQ(Read("A、B A.", keys), "A、B A.");
}

}  // namespace
}  // namespace pagesim
