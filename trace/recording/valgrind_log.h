#ifndef PAGESIM_TRACE_RECORDING_VALGRIND_LOG_H_
#define PAGESIM_TRACE_RECORDING_VALGRIND_LOG_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace pagesim {

// Picks out of Valgrind's log the troubles that are Valgrind's own, and not the
// program's.
class ValgrindLog {
 public:
  struct Trouble {
    enum class Kind : uint8_t { kInstruction, kSystemCall, kExec, kFailure };

    Kind kind;
    std::optional<uint64_t> process;  // The system's id, if the log gives it.
    // The instruction's bytes, the call's number, or Valgrind's words.
    std::string detail;

    // A sentence for the user.
    std::string Describe(absl::string_view program) const;
  };

  // Takes the next piece of the log, which may end within a line.
  std::vector<Trouble> Read(absl::string_view text);

 private:
  std::optional<Trouble> ReadLine(absl::string_view line);

  std::string unended_line_;
  std::string undecoded_bytes_;  // Until the line that names their process.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_VALGRIND_LOG_H_
