#include "host/mapped_files.h"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include "host/descriptor.h"
#include "host/mapping.h"

namespace pagesim {
namespace {

// Each runs in a child, since a change to a file is remembered for good.
template <typename Use>
void WithMappedFile(Use use) {
  BlameCrashesOnChangedFiles();
  const Descriptor file(memfd_create("trace", 0));
  WriteAll(file.get(), std::string(8192, 'a'));
  const Mapping mapping = Mapping::OfFile(file.get()).value();
  _exit(use(file.get(), static_cast<const volatile char*>(mapping.data())));
}

TEST(MappedFilesDeathTest, ACrashAfterTruncationEndsInAMessage) {
  EXPECT_EXIT(WithMappedFile([](int file, const volatile char* bytes) {
                return ftruncate(file, 0) + bytes[5000];
              }),
              testing::ExitedWithCode(2), "truncated or overwritten");
}

TEST(MappedFilesDeathTest, AChangeWithoutACrashIsNoticed) {
  EXPECT_EXIT(WithMappedFile([](int file, const volatile char*) {
                const bool was_whole = CheckMappedFiles().ok();
                WriteAll(file, "b");
                return was_whole && !CheckMappedFiles().ok() ? 0 : 1;
              }),
              testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace pagesim
