#ifndef PAGESIM_CLI_INTERRUPT_NOTICE_H_
#define PAGESIM_CLI_INTERRUPT_NOTICE_H_

#include <cstdint>

namespace pagesim {

// While it lives, Ctrl-C on a terminal says how many runs had finished, and
// what has become of them. Only one may live at a time.
class InterruptNotice {
 public:
  explicit InterruptNotice(bool keeps_journal);
  InterruptNotice(const InterruptNotice&) = delete;
  InterruptNotice& operator=(const InterruptNotice&) = delete;
  ~InterruptNotice();

  static void AddFinished(uint64_t runs);

 private:
  bool is_installed_ = false;
  void (*previous_handler_)(int) = nullptr;
};

}  // namespace pagesim

#endif  // PAGESIM_CLI_INTERRUPT_NOTICE_H_
