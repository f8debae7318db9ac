#include "trace/recording/tool_messages.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/bytes.h"
#include "base/status.h"
#include "trace/recording/tool/wire.h"

namespace pagesim {
namespace {

absl::Status EmitAccesses(std::span<const uint64_t> words, ProcessId process,
                          Emitter& out) {
  const auto decode = [](uint64_t word) {
    // An address in the upper half of the space starts with ones.
    return Emitter::SizedAccess{
        .address = static_cast<uint64_t>(static_cast<int64_t>(word) >>
                                         kWireAddressShift),
        .size = word >> kWireSizeShift & kWireLargestSize,
        .is_write = (word & 1) != 0};
  };
  while (true) {
    words = words.subspan(out.TryEach(words, process, decode));
    if (words.empty()) return absl::OkStatus();
    if (const auto [address, size, is_write] = decode(words[0]); size > 0)
      PAGESIM_RETURN_IF_ERROR(out.AddBytes(address, size, is_write, process));
    words = words.subspan(1);
  }
}

// For the kinds of message from kWireMap on.
void EmitRange(uint32_t kind, std::span<const uint64_t> words,
               ProcessId process, Emitter& out) {
  using enum Event::Kind;
  constexpr std::array kKinds = {kMap, kProtect, kUnmap, kDiscard, kMove};
  Event event = {kKinds.at(kind - kWireMap), process, words[0], words[1],
                 out.page_shift()};
  const uint64_t detail = words[2];
  if (event.kind == kMove) {
    event.to = detail;
  } else {
    event.is_writable = (detail & kWireWritable) != 0;
    if ((detail & kWireSharedFile) != 0) event.backing = Backing::kFile;
    if ((detail & kWirePrivateFile) != 0) event.backing = Backing::kPrivateFile;
  }
  out.AddEvent(event);
}

void EmitExit(ProcessId process, Emitter& out) {
  out.AddEvent({.kind = Event::Kind::kExit,
                .process = process,
                .page_shift = out.page_shift()});
}

}  // namespace

absl::StatusOr<ProcessHistory> ReadToolMessages(int socket,
                                                bool names_processes,
                                                Emitter& out) {
  out.UsesAddresses();
  ProcessHistory history;
  std::vector<uint64_t> words(kWireMostWords);
  absl::flat_hash_map<uint64_t, ProcessId> process_of;  // By the system's id.
  std::optional<uint64_t> first_sender;
  uint64_t started = 0;
  while (!out.done()) {
    const ssize_t bytes = TEMP_FAILURE_RETRY(
        read(socket, words.data(), words.size() * sizeof(uint64_t)));
    if (bytes < 0) return SystemError("cannot read");
    if (bytes == 0) break;
    const size_t length =
        static_cast<size_t>(bytes) -
        std::min(static_cast<size_t>(bytes), sizeof(uint64_t));
    const auto body = std::span<const uint64_t>(words).subspan(1);
    const uint64_t sender = words[0] >> kWireProcessShift;
    const auto kind = static_cast<uint32_t>(words[0]);
    if (!first_sender) first_sender = sender;
    if (sender == first_sender) {
      history.has_ended = kind == kWireEnd;
      history.has_called_exec = kind == kWireExec;
    }
    if (kind == kWireFork) ++history.forks;
    // A process that starts again has called exec.
    if (kind == kWireEnd ||
        (kind == kWireStart && process_of.contains(sender))) {
      EmitExit(process_of[sender], out);
      process_of.erase(sender);
    }
    if (kind >= kWireMap) EmitRange(kind, body, process_of[sender], out);
    // The system's ids would differ from one recording to the next.
    if (kind == kWireStart && names_processes)
      process_of[sender] = out.Process(
          absl::StrCat(++started, ":", AsBytes(body).substr(0, length)));
    if (kind == kWireAccesses)
      PAGESIM_RETURN_IF_ERROR(EmitAccesses(
          body.first(length / sizeof(uint64_t)), process_of[sender], out));
  }
  return history;
}

}  // namespace pagesim
