#include "trace/background_sink.h"

#include <utility>

#include "base/parallel.h"

namespace pagesim {
namespace {

constexpr size_t kBatch = 16384;

}  // namespace

absl::Status BackgroundSink::Consume(std::span<const Access> accesses) {
  if (!worker_.joinable()) {
    if (is_worthwhile_() && !std::exchange(has_tried_thread_, true))
      worker_ = TryToStart([this](const std::stop_token&) { PassAll(); });
    if (!worker_.joinable()) return sink_.Consume(accesses);
  }
  if (batch_ == nullptr) {
    batch_ = relay_.ToFill();
    if (batch_ == nullptr) return status_;
    batch_->clear();
  }
  batch_->insert(batch_->end(), accesses.begin(), accesses.end());
  if (batch_->size() >= kBatch) {
    batch_ = nullptr;
    relay_.Filled();
  }
  return absl::OkStatus();
}

absl::Status BackgroundSink::Finish() {
  if (batch_ != nullptr) relay_.Filled();
  relay_.Close();
  if (worker_.joinable()) worker_.join();
  return status_;
}

void BackgroundSink::PassAll() {
  while (const std::vector<Access>* batch = relay_.ToEmpty()) {
    status_ = sink_.Consume(*batch);
    if (!status_.ok()) break;
    relay_.Emptied();
  }
  relay_.Close();
}

}  // namespace pagesim
