#include "trace/io/write_behind.h"

#include <string>
#include <thread>

#include "base/parallel.h"
#include "base/status.h"
#include "trace/io/relay.h"

namespace pagesim {
namespace {

class WriteBehindSink final : public ByteSink {
 public:
  explicit WriteBehindSink(ByteSink& sink)
      : sink_(sink),
        worker_(TryToStart([this](const std::stop_token&) { PassAll(); })) {}
  ~WriteBehindSink() override { relay_.Close(); }

  absl::Status Write(absl::string_view bytes) override {
    if (!worker_.joinable()) return sink_.Write(bytes);
    std::string* const buffer = relay_.ToFill();
    if (buffer == nullptr) return status_;
    buffer->assign(bytes.data(), bytes.size());
    relay_.Filled();
    return absl::OkStatus();
  }

  absl::Status Commit() override {
    relay_.Close();
    if (worker_.joinable()) worker_.join();
    PAGESIM_RETURN_IF_ERROR(status_);
    return sink_.Commit();
  }

 private:
  void PassAll() {
    while (const std::string* bytes = relay_.ToEmpty()) {
      status_ = sink_.Write(*bytes);
      if (!status_.ok()) break;
      relay_.Emptied();
    }
    relay_.Close();
  }

  ByteSink& sink_;
  Relay<std::string> relay_;
  absl::Status status_;  // Final once the thread has ended or closed the relay.
  std::jthread worker_;
};

}  // namespace

std::unique_ptr<ByteSink> WriteBehind(ByteSink& sink) {
  return std::make_unique<WriteBehindSink>(sink);
}

}  // namespace pagesim
