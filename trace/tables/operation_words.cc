#include "trace/tables/operation_words.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

// With memcached's commands, and SCSI's codes in hex.
constexpr const char* kUsualReads =
    "r l i 0 read load fetch get gets false 28 rd ld ifetch readi readd 88 a8";
constexpr const char* kUsualWrites =
    "w s m 1 write store modify set put true 2a wr st add replace cas append "
    "prepend delete incr decr update 8a aa";

}  // namespace

std::vector<std::string> WordsOf(absl::string_view text) {
  return absl::StrSplit(text, ' ', absl::SkipEmpty());
}

OperationWords::OperationWords()
    : OperationWords(WordsOf(kUsualReads), WordsOf(kUsualWrites)) {
  expected_ =
      "a read (R, L, read, get, 0) nor a write (W, S, write, set, 1); name the "
      "words with --read-ops or --write-ops";
}

OperationWords::OperationWords(std::span<const std::string> reads,
                               std::span<const std::string> writes,
                               std::span<const std::string> others)
    : expected_(absl::StrCat("a read (", absl::StrJoin(reads, ", "),
                             ") nor a write (", absl::StrJoin(writes, ", "),
                             ")")) {
  if (reads.empty()) otherwise_ = Operation::kRead;
  if (writes.empty()) otherwise_ = Operation::kWrite;
  Add(reads, Operation::kRead);
  Add(writes, Operation::kWrite);
  Add(others, Operation::kOther);
}

void OperationWords::Add(std::span<const std::string> words,
                         Operation operation) {
  for (const std::string& word : words)
    of_word_[absl::AsciiStrToLower(word)] = operation;
}

OperationWords OperationWords::OfFlagBits() {
  OperationWords words;
  words.takes_flag_bits_ = true;
  words.expected_ = "a read (odd flags) nor a write (even flags)";
  return words;
}

Operation OperationWords::Of(absl::string_view word) const {
  if (takes_flag_bits_) {
    const auto flags = ParseHex(absl::StripAsciiWhitespace(word));
    if (!flags.ok()) return Operation::kUnknown;
    return *flags % 2 == 1 ? Operation::kRead : Operation::kWrite;
  }
  const auto found =
      of_word_.find(absl::AsciiStrToLower(absl::StripAsciiWhitespace(word)));
  return found == of_word_.end() ? otherwise_ : found->second;
}

absl::Status OperationWords::ErrorFor(absl::string_view word) const {
  return Error(Quoted(word), " is neither ", expected_);
}

}  // namespace pagesim
