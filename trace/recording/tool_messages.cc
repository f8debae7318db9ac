#include "trace/recording/tool_messages.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "base/bytes.h"
#include "base/status.h"
#include "trace/recording/wire_accesses.h"

namespace pagesim {
namespace {

// By WireUnseen. Each follows the program's name.
constexpr std::array kUnseen = {
    " uses io_uring, and the memory and files that it reads and writes that "
    "way are not in the trace",
    " uses io_submit, and the memory and files that it reads and writes that "
    "way are not in the trace",
    " could not grow its heap with brk, so its allocator may have kept memory "
    "that it would have given back",
    " asks for pages to be evicted with MADV_PAGEOUT, which the trace leaves "
    "out",
};

constexpr WireMessage kEverything = {0, 0, UINT64_MAX, 0, {}, -1, 0};

}  // namespace

ToolMessages::ToolMessages(uint64_t first_process, bool follows_children,
                           RawStacks* stacks, Emitter& out)
    : first_process_(first_process),
      follows_children_(follows_children),
      stacks_(stacks),
      out_(out),
      files_(out) {
  out.UsesAddresses();
}

absl::Status ToolMessages::Take(std::span<const uint64_t> words, size_t bytes) {
  const absl::string_view whole = AsBytes(words).substr(0, bytes);
  const auto kind = static_cast<uint32_t>(words[0]);
  const uint64_t sender = words[0] >> kWireProcessShift;
  if (kind >= kWireKinds ||
      bytes <
          (kind == kWireAccesses ? sizeof(uint64_t) : sizeof(WireMessage))) {
    TakeLog(whole);
    return absl::OkStatus();
  }
  if (kind == kWireAccesses) {
    words = words.first(bytes / sizeof(uint64_t)).subspan(1);
    Process& process = processes_[sender];
    out_.SetStack(process.calls.running);
    return stacks_ == nullptr
               ? EmitAccesses(words, process.id, out_)
               : EmitAccessesWithStacks(words, process.id, *stacks_,
                                        process.calls, out_);
  }
  return Take(static_cast<WireKind>(kind), LoadBytes<WireMessage>(whole.data()),
              whole.substr(sizeof(WireMessage)), sender);
}

absl::Status ToolMessages::Take(WireKind kind, const WireMessage& message,
                                absl::string_view name, uint64_t sender) {
  if (sender == first_process_) {
    history_.has_ended = kind == kWireEnd;
    history_.has_called_exec = kind == kWireExec;
  }
  if (kind == kWireFork) {
    Fork(message.first, message.last, sender);
    return absl::OkStatus();
  }
  Process& process = processes_[sender];
  process.is_in_exec = kind == kWireExec;
  if ((message.flags & kWireHasFile) != 0)
    files_.Learn(
        kind, message, name,
        kind == kWireInherited ? process.inherited : process.descriptors,
        process.id);
  out_.SetStack(process.calls.running);
  if (kind == kWireMap && stacks_ != nullptr)
    stacks_->Map(message, std::string(name), process.calls);
  if (kind == kWireStart) {
    Start(process, name);
  } else if (kind == kWireEnd || kind == kWireReaped) {
    Bury(kind == kWireEnd ? sender : message.first);
  } else if (kind == kWireLeftOut || kind == kWireWiped) {
    process.not_inherited.push_back(EventOf(
        kind == kWireWiped ? Event::Kind::kDiscard : Event::Kind::kUnmap,
        message, process.id, out_));
  } else if (kind == kWireEndWarmup) {
    EndWarmup();
  } else if (kind == kWireUnseen) {
    Warn(process.program + kUnseen.at(message.first));
  } else {
    return TakeOnMemory(kind, message, process);
  }
  return absl::OkStatus();
}

absl::Status ToolMessages::TakeOnMemory(WireKind kind,
                                        const WireMessage& message,
                                        Process& process) {
  using enum Event::Kind;
  // From kWireGrow to kWireUncache.
  constexpr std::array kKinds = {kGrow,       kProtect, kUnmap,  kDiscard,
                                 kFreeLazily, kMove,    kLock,   kUnlock,
                                 kSync,       kPunch,   kUncache};
  static_assert(kKinds.size() == kWireUncache - kWireGrow + 1);
  if (kind == kWireMap) return files_.Map(message, process.id);
  if (kind == kWireAdvise) return files_.Advise(message, process.id);
  if (kind == kWireRead || kind == kWireWrite)
    return files_.Transfer(message, kind == kWireWrite, process.id);
  if (kind >= kWireGrow && kind < kWireSync) {
    Event event = EventOf(kKinds[kind - kWireGrow], message, process.id, out_);
    if (kind == kWireProtect)
      event.is_writable = (message.flags & kWireWritable) != 0;
    event.is_executable = (message.flags & kWireExecutable) != 0;
    event.to = message.place;
    out_.AddEvent(event);
  } else if (kind >= kWireSync && kind <= kWireUncache) {
    files_.Apply(kKinds[kind - kWireGrow], message, process.id);
  } else if (kind == kWireSyncAll) {
    files_.SyncAll(process.id);
  } else if (kind == kWireClose) {
    files_.Close(process.descriptors, message.first, message.last, process.id);
  } else if (kind == kWireSent || kind == kWireReceived) {
    files_.Pass(message, kind == kWireSent);
  } else if (kind == kWireLinks) {
    files_.DeleteIfUnused(message, process.id);
  }
  return absl::OkStatus();
}

// A process that starts again has called exec.
void ToolMessages::Start(Process& process, absl::string_view program) {
  if (process.has_started) Exit(process);
  process.has_started = true;
  process.program = std::string(program);
  process.calls = {};
  process.descriptors = std::exchange(process.inherited, {});
  // The system's ids would differ from one recording to the next.
  if (follows_children_)
    process.id = out_.Process(absl::StrCat(++started_, ":", program));
}

void ToolMessages::Fork(uint64_t parent, uint64_t child, uint64_t sender) {
  const auto told = tellers_of_forks_.extract(child);
  if (!told.empty() && told.mapped() != sender) return;
  ++history_.forks;
  std::vector<Event> not_inherited =
      std::exchange(processes_[parent].not_inherited, {});
  if (!follows_children_) return;
  tellers_of_forks_[child] = sender;
  Bury(child);
  Process made;
  Start(made, processes_[parent].program);
  made.descriptors = files_.Copy(processes_[parent].descriptors);
  made.calls = processes_[parent].calls;
  Event fork =
      EventOf(Event::Kind::kFork, kEverything, processes_[parent].id, out_);
  fork.to = Index(made.id);
  out_.AddEvent(fork);
  for (Event& loss : not_inherited) {
    loss.process = made.id;
    out_.AddEvent(loss);
  }
  processes_[child] = std::move(made);
}

void ToolMessages::Exit(Process& process) {
  files_.Close(process.descriptors, 0, UINT64_MAX, process.id);
  out_.AddEvent(EventOf(Event::Kind::kExit, kEverything, process.id, out_));
}

std::vector<uint64_t> ToolMessages::Living() const {
  std::vector<uint64_t> living;
  living.reserve(processes_.size());
  for (const auto& [id, process] : processes_) living.push_back(id);
  return living;
}

void ToolMessages::Bury(uint64_t id) {
  auto node = processes_.extract(id);
  if (node.empty()) return;
  if (node.mapped().is_in_exec && follows_children_)
    Warn(node.mapped().program +
         " was ended by Valgrind, which could not start the program that it "
         "tried to exec; that one must have its interpreter, and must not be "
         "a 32-bit program or /proc/self/exe");
  Exit(node.mapped());
}

void ToolMessages::EndWarmup() {
  if (!out_.empty())
    out_.AddEvent(
        EventOf(Event::Kind::kEndWarmup, kEverything, ProcessId{}, out_));
}

void ToolMessages::TakeLog(absl::string_view text) {
  for (const ValgrindLog::Trouble& trouble : log_.Read(text)) {
    const auto found = processes_.find(trouble.process.value_or(0));
    Warn(trouble.Describe(found != processes_.end() ? found->second.program
                          : trouble.process         ? "a child process"
                                                    : "a process"));
    history_.was_failed_by_valgrind |=
        trouble.kind != ValgrindLog::Trouble::Kind::kSystemCall &&
        trouble.process.value_or(first_process_) == first_process_;
    if (trouble.kind != ValgrindLog::Trouble::Kind::kExec) continue;
    if (found != processes_.end()) found->second.is_in_exec = false;
    if (trouble.process == first_process_) {
      history_.has_called_exec = false;
      history_.has_ended = true;
    }
  }
}

void ToolMessages::Warn(std::string warning) {
  constexpr size_t kMostWarnings = 20;
  std::vector<std::string>& warnings = history_.warnings;
  if (warnings.size() < kMostWarnings &&
      std::ranges::count(warnings, warning) == 0)
    warnings.push_back(std::move(warning));
}

}  // namespace pagesim
