#ifndef PAGESIM_TRACE_BACKGROUND_SINK_H_
#define PAGESIM_TRACE_BACKGROUND_SINK_H_

#include <functional>
#include <span>
#include <thread>
#include <utility>
#include <vector>

#include "trace/access.h"
#include "trace/io/relay.h"

namespace pagesim {

// Passes accesses on to a sink on another thread, so that parsing overlaps
// renumbering. It calls the sink directly until `is_worthwhile` first says that
// its work outweighs moving the accesses between cores.
class BackgroundSink final : public AccessSink {
 public:
  BackgroundSink(AccessSink& sink, std::function<bool()> is_worthwhile)
      : sink_(sink), is_worthwhile_(std::move(is_worthwhile)) {}
  ~BackgroundSink() override { relay_.Close(); }

  // An error of the sink's may come from a later call, or from Finish.
  absl::Status Consume(std::span<const Access> accesses) override;
  // A stream that has events starts with one, and then stays on this thread.
  absl::Status Apply(const Event& event) override {
    has_tried_thread_ = true;
    return sink_.Apply(event);
  }
  int64_t TakeSurplus() override {
    return worker_.joinable() ? 0 : sink_.TakeSurplus();
  }

  // Waits until the sink has had everything.
  absl::Status Finish();

 private:
  void PassAll();

  AccessSink& sink_;
  std::function<bool()> is_worthwhile_;
  Relay<std::vector<Access>> relay_;
  std::vector<Access>* batch_ = nullptr;
  absl::Status status_;  // Final once the thread has ended or closed the relay.
  bool has_tried_thread_ = false;
  std::jthread worker_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_BACKGROUND_SINK_H_
