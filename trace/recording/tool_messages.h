#ifndef PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_
#define PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "trace/emitter.h"
#include "trace/recording/raw_stacks.h"
#include "trace/recording/recorded_files.h"
#include "trace/recording/valgrind_log.h"

namespace pagesim {

// What the recorded processes did, besides using memory.
struct ProcessHistory {
  uint64_t forks = 0;
  // The first process's last message. With neither, it was cut off.
  bool has_ended = false;
  bool has_called_exec = false;
  // Valgrind made the first process fail, as one of the warnings says.
  bool was_failed_by_valgrind = false;
  std::vector<std::string> warnings;
};

// Turns the messages of wire.h into references and events. Processes go by the
// system's ids here.
class ToolMessages {
 public:
  // If `follows_children`, each address space is a process of the trace.
  // `stacks` is null unless the tool sends them.
  ToolMessages(uint64_t first_process, bool follows_children, RawStacks* stacks,
               Emitter& out);

  // Takes one message, which is the first so many bytes of `words`.
  absl::Status Take(std::span<const uint64_t> words, size_t bytes);

  // Those that have not said that they have ended.
  std::vector<uint64_t> Living() const;
  // For one that has gone without a word, once all its messages have been
  // taken.
  void Bury(uint64_t id);
  void EndWarmup();

  const ProcessHistory& history() const { return history_; }

 private:
  struct Process {
    ProcessId id{};
    std::string program;
    RecordedFiles::Descriptors descriptors;
    // Of the program that exec is about to start.
    RecordedFiles::Descriptors inherited;
    std::vector<Event> not_inherited;  // By the child of its next fork.
    RawStacks::Process calls;
    bool has_started = false;
    bool is_in_exec = false;
  };

  absl::Status Take(WireKind kind, const WireMessage& message,
                    absl::string_view name, uint64_t sender);
  absl::Status TakeOnMemory(WireKind kind, const WireMessage& message,
                            Process& process);
  void Start(Process& process, absl::string_view program);
  void Fork(uint64_t parent, uint64_t child, uint64_t sender);
  void Exit(Process& process);
  void TakeLog(absl::string_view text);
  void Warn(std::string warning);

  uint64_t first_process_;
  bool follows_children_;
  RawStacks* stacks_;
  Emitter& out_;
  RecordedFiles files_;
  ValgrindLog log_;
  ProcessHistory history_;
  absl::btree_map<uint64_t, Process> processes_;
  // By child, who has told of a fork that the other side has yet to.
  absl::flat_hash_map<uint64_t, uint64_t> tellers_of_forks_;
  uint64_t started_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_
