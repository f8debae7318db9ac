#include "trace/native/stacks.h"

#include <gmock/gmock.h>

#include <vector>

#include "trace/recording/function_name.h"
#include "trace/recording/raw_stacks.h"

namespace pagesim {
namespace {

TEST(FunctionName, KeepsScopesAndDropsTypes) {
  for (const auto& [symbol, name] :
       {std::pair{"main", "main"},
        {"memcpy@@GLIBC_2.14", "memcpy"},
        {"Work.constprop.0", "Work"},
        {"_Znot_mangled", "_Znot_mangled"},
        {"_ZNK4shop12_GLOBAL__N_15Stock5ProbeEj.isra.0", "shop::Stock::Probe"},
        {"_ZNSt6vectorIiSaIiEE9push_backERKi", "std::vector::push_back"},
        {"_Z3maxIiET_S0_S0_", "max"},
        {"_ZN3BoxlsEi", "Box::operator<<"},
        {"_ZNK3BoxclEi", "Box::operator()"},
        {"_Znwm", "operator new"}})
    EXPECT_EQ(FunctionName(symbol), name) << symbol;
}

// Each turn calls a function that has not been called before, at a depth of 20.
TEST(RawStacks, KeepBothEndsOnceThereAreTooMany) {
  RawStacks stacks;
  RawStacks::Process process;
  const auto addresses_in_turn = [&](uint64_t turn) {
    process.open_calls.clear();
    for (uint64_t depth = 1; depth <= 20; ++depth)
      RawStacks::Call(depth == 19 ? turn : depth, process);
    std::vector<uint64_t> addresses;
    for (StackId stack = stacks.At(21, process); stack != kNoStack;
         stack = stacks[stack].caller)
      addresses.push_back(stacks[stack].offset);
    return addresses;
  };
  EXPECT_EQ(addresses_in_turn(100).size(), 21U);
  for (uint64_t address = 0; address < 300'000; ++address)
    stacks.At(1000 + address, process);
  EXPECT_THAT(addresses_in_turn(200),
              testing::ElementsAre(21, 20, 200, 18, RawStacks::kGap.offset, 7,
                                   6, 5, 4, 3, 2, 1));
}

// The tree that a reader finds, in a file of two references with these stacks.
absl::StatusOr<CallStacks> ReadBack(const CallStacks& stacks,
                                    const std::vector<StackId>& of_references) {
  const std::string file =
      std::string(24, '\0') +
      native::EncodeSections(native::kReferencesTag, 8,
                             native::SectionsOfStacks(stacks, of_references));
  native::SectionReader reader = native::SectionReader::Open(file).value();
  return native::StoredStacks(reader).Tree(2);
}

TEST(StoredStacks, AreReadBackUnlessTheyPointOutOfRange) {
  const CallStacks sound = {
      {{"main", "a.c", "/a", 0, 7}, {"", "", "/b.so", 0x123, 0}},
      {{kNoStack, 0}, {StackId{1}, 1}}};
  const std::vector<StackId> both = {StackId{2}, StackId{1}};
  const CallStacks read = ReadBack(sound, both).value();
  EXPECT_EQ(read.places, sound.places);
  EXPECT_EQ(read.CallerOf(StackId{2}), StackId{1});

  for (const CallStacks::Node& wrong :
       {CallStacks::Node{StackId{2}, 1}, {StackId{1}, 2}})
    EXPECT_FALSE(ReadBack({sound.places, {sound.nodes[0], wrong}}, both).ok());
  EXPECT_FALSE(ReadBack(sound, {StackId{1}}).ok());
  EXPECT_FALSE(ReadBack(sound, {StackId{1}, StackId{3}}).ok());
  EXPECT_FALSE(ReadBack(sound, {StackId{1}, kNoStack}).ok());
}

}  // namespace
}  // namespace pagesim
