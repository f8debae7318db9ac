#include "trace/io/read_ahead.h"

#include <string>
#include <thread>
#include <utility>

#include "base/parallel.h"
#include "base/status.h"
#include "trace/io/relay.h"

namespace pagesim {
namespace {

class ReadAheadSource final : public ByteSource {
 public:
  explicit ReadAheadSource(Input input)
      : input_(std::move(input)),
        reader_(TryToStart([this](const std::stop_token&) { ReadAll(); })) {}
  ~ReadAheadSource() override { relay_.Close(); }

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    if (!reader_.joinable()) return ReadDirectly(into);
    const std::string* chunk = relay_.ToEmpty();
    if (chunk == nullptr)
      return status_.ok() ? absl::StatusOr<size_t>(0) : status_;
    const size_t count = chunk->copy(into.data(), into.size(), given_);
    given_ += count;
    if (given_ == chunk->size()) {
      given_ = 0;
      relay_.Emptied();
    }
    return count;
  }

 private:
  absl::StatusOr<size_t> ReadDirectly(std::span<char> into) {
    PAGESIM_RETURN_IF_ERROR(input_.Want(1));
    const size_t count = input_.buffered().copy(into.data(), into.size());
    input_.Consume(count);
    return count;
  }

  void ReadAll() {
    while (std::string* chunk = relay_.ToFill()) {
      status_ = input_.Want(1);
      if (!status_.ok() || input_.buffered().empty()) break;
      chunk->assign(input_.buffered().data(), input_.buffered().size());
      input_.Consume(chunk->size());
      relay_.Filled();
    }
    relay_.Close();
  }

  Input input_;
  Relay<std::string> relay_;
  absl::Status status_;  // Final once the relay is closed.
  size_t given_ = 0;
  std::jthread reader_;
};

}  // namespace

std::unique_ptr<ByteSource> ReadAhead(Input input) {
  return std::make_unique<ReadAheadSource>(std::move(input));
}

}  // namespace pagesim
