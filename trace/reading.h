// What the user says about the meaning of a file: its format, and its columns.

#ifndef PAGESIM_TRACE_READING_H_
#define PAGESIM_TRACE_READING_H_

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace pagesim {

// The columns that a table can have.
enum class Role : uint8_t {
  kPage,
  kAddress,
  kSize,
  kOperation,
  kProcess,
  kCost,
  kRepeats,
  kNextUse,
  // Only a known table has the others, and no flag names them.
  kHost,       // With the process column, it names the address space.
  kWriteBack,  // A second address, which is written. A row may lack it.
  kKeySize,    // It adds to the size. A read of size 0 has then found nothing.
};
inline constexpr size_t kRolesWithFlags = 8;
inline constexpr size_t kRoles = 11;

// In the order of Role.
inline constexpr std::array<const char*, kRolesWithFlags> kColumnFlags = {
    "--column",     "--address-column", "--size-column",   "--op-column",
    "--pid-column", "--cost-column",    "--repeat-column", "--next-use-column"};

// Each is a name or a number from 1, and empty where it was not given.
struct Columns {
  std::string page;
  std::string address;
  std::string size;
  std::string operation;
  std::string process;
  std::string cost;
  std::string repeats;
  std::string next_use;

  // In the order of Role.
  std::array<const std::string*, kRolesWithFlags> All() const {
    return {&page,    &address, &size,    &operation,
            &process, &cost,    &repeats, &next_use};
  }

  bool AnyButProcess() const {
    return !(page.empty() && address.empty() && size.empty() &&
             operation.empty() && cost.empty() && repeats.empty() &&
             next_use.empty());
  }
};

struct Reading {
  std::string format;  // Detected if empty.
  Columns columns;
  std::string match;  // A regular expression, whose matches are the references.
  uint64_t skip_lines = 0;
  bool text_keys = false;  // Keys are text even if they look numeric.
  int radix = 0;  // Of pages and addresses without 0x: 2 to 16, or 0 if unsaid.
  uint64_t address_unit = 1;  // In bytes.
  uint64_t size_unit = 1;
  // The words of a column of operations. With neither, the usual ones apply.
  std::vector<std::string> read_words;
  std::vector<std::string> write_words;

  // Whether it says something that only a table can follow.
  bool NeedsTable() const {
    return columns.AnyButProcess() || size_unit != 1 || !read_words.empty() ||
           !write_words.empty();
  }

  // Where an error is that concerns a file's shape.
  std::string FirstLine() const {
    return "line " + std::to_string(skip_lines + 1);
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_READING_H_
