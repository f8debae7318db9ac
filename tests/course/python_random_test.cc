#include "course/python_random.h"

#include "gtest/gtest.h"

namespace pagesim {
namespace {

TEST(PythonRandom, GivesWhatPythonPrints) {
  EXPECT_EQ(PythonRandom(0).Next(), 0.8444218515250481);
  EXPECT_EQ(PythonRandom(42).Next(), 0.6394267984578837);
  EXPECT_EQ(PythonRandom(uint64_t{1} << 40).Next(), 0.1036394562812375);
}

}  // namespace
}  // namespace pagesim
