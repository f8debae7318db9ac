#include "cli/interrupt_notice.h"

#include <array>
#include <atomic>
#include <charconv>
#include <csignal>

#include "host/descriptor.h"
#include "host/leftovers.h"

namespace pagesim {
namespace {

std::atomic<uint64_t> finished_runs = 0;
std::atomic<bool> has_journal = false;

// A signal handler must not allocate.
void SayInterrupted(int signal) {
  const uint64_t runs = finished_runs;
  std::array<char, 20> digits;
  const char* const end = std::to_chars(digits.begin(), digits.end(), runs).ptr;
  WriteAll(STDERR_FILENO, "\npagesim: interrupted; ");
  WriteAll(STDERR_FILENO,
           {digits.data(), static_cast<size_t>(end - digits.data())});
  WriteAll(STDERR_FILENO,
           runs == 1 ? " run had finished\n" : " runs had finished\n");
  WriteAll(STDERR_FILENO, has_journal ? "pagesim: the journal has what is "
                                        "finished; the same command resumes\n"
                                      : "pagesim: to keep finished runs and "
                                        "resume later, add --journal FILE\n");
  ClearUpLeftovers();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

InterruptNotice::InterruptNotice(bool keeps_journal) {
  if (isatty(STDERR_FILENO) == 0) return;
  has_journal = keeps_journal;
  is_installed_ = true;
  previous_handler_ = std::signal(SIGINT, SayInterrupted);
  // One that is ignored, as in a script's background job, stays so.
  if (previous_handler_ == SIG_IGN) std::signal(SIGINT, SIG_IGN);
}

InterruptNotice::~InterruptNotice() {
  if (is_installed_) std::signal(SIGINT, previous_handler_);
}

void InterruptNotice::AddFinished(uint64_t runs) { finished_runs += runs; }

}  // namespace pagesim
