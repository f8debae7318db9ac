#ifndef PAGESIM_TRACE_TABLES_OPERATION_WORDS_H_
#define PAGESIM_TRACE_TABLES_OPERATION_WORDS_H_

#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "trace/operation.h"

namespace pagesim {

// Says what the words in a column of operations mean, in either case.
class OperationWords {
 public:
  // The usual words.
  OperationWords();
  // If there are only `reads` or only `writes`, any other word is the opposite.
  OperationWords(std::span<const std::string> reads,
                 std::span<const std::string> writes,
                 std::span<const std::string> others = {});

  // Any hex number. It is a read if it is odd.
  static OperationWords OfFlagBits();

  Operation Of(absl::string_view word) const;

  // For a word that is Operation::kUnknown.
  absl::Status ErrorFor(absl::string_view word) const;

 private:
  void Add(std::span<const std::string> words, Operation operation);

  Operation otherwise_ = Operation::kUnknown;
  absl::flat_hash_map<std::string, Operation> of_word_;
  std::string expected_;
  bool takes_flag_bits_ = false;
};

// The words of a text, which blanks separate.
std::vector<std::string> WordsOf(absl::string_view text);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_OPERATION_WORDS_H_
