// Random streams of accesses and events.

#ifndef PAGESIM_TESTS_TRACE_PROGRAMS_H_
#define PAGESIM_TESTS_TRACE_PROGRAMS_H_

#include <array>
#include <variant>
#include <vector>

#include "base/random.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {

using Action = std::variant<Access, Event>;
using Program = std::vector<Action>;

// Two processes, each with 24 pages that they map, free and move.
inline Program RandomProgram(uint64_t seed, size_t length) {
  constexpr uint64_t kPages = 24;
  Random random(seed);
  Program program = {Event{.last = kPages / 2}, Access{}};
  while (program.size() < length) {
    const auto process = static_cast<ProcessId>(random.Below(2));
    const uint64_t page = random.Below(1 + random.Below(kPages));
    if (random.Below(10) > 0) {
      program.emplace_back(
          Access{VirtualPage{page}, process, random.Below(3) == 0});
      continue;
    }
    Event event = {random.Below(2) == 0
                       ? Event::Kind::kMap
                       : static_cast<Event::Kind>(random.Below(6)),
                   process};
    if (event.kind != Event::Kind::kExit) {
      event.first = page;
      event.last = page + random.Below(8);
    }
    if (event.kind <= Event::Kind::kProtect)
      event.is_writable = random.Below(4) > 0;
    if (event.kind == Event::Kind::kMap)
      event.backing = static_cast<Backing>(random.Below(3));
    if (event.kind == Event::Kind::kMove)
      event.to = page < 8 ? event.last + 1 + random.Below(4) : 0;
    program.emplace_back(event);
  }
  return program;
}

// What RandomSharingProgram uses. The last file is on tmpfs.
inline constexpr uint32_t kSharingProcesses = 3;
inline constexpr uint32_t kSharingFiles = 3;

inline Event RandomSharingEvent(Random& random, ProcessId process,
                                uint64_t page, bool locks) {
  using enum Event::Kind;
  constexpr std::array kKinds = {
      kMap,     kMap,    kMap,     kMap,        kMap,  kFork,  kFork,
      kProtect, kUnmap,  kMove,    kExit,       kSync, kSync,  kPunch,
      kUncache, kDelete, kDiscard, kFreeLazily, kLock, kUnlock};
  Event event = {kKinds[random.Below(kKinds.size() - (locks ? 0 : 2))],
                 process};
  event.shares_pages = true;
  const auto file = static_cast<FileId>(1 + random.Below(kSharingFiles));
  if (event.kind != kExit && event.kind != kFork && event.kind != kDelete) {
    event.first = page;
    event.last = page + random.Below(8);
  }
  if (event.kind <= kProtect) event.is_writable = random.Below(6) > 0;
  if (event.kind == kMap) {
    event.backing = static_cast<Backing>(random.Below(3));
    if (event.backing == Backing::kAnonymous) {
      event.reads_zeros = random.Below(2) == 0;
    } else {
      event.file = file;
      event.to = random.Below(4);
    }
  }
  if (event.kind == kMove)
    event.to = page < 8 ? event.last + 1 + random.Below(4) : 0;
  if (event.kind == kFork)
    event.to = (Index(process) + 1 + random.Below(2)) % kSharingProcesses;
  if (event.kind == kUncache || event.kind == kDelete ||
      ((event.kind == kSync || event.kind == kPunch) && random.Below(3) > 0))
    event.file = file;
  return event;
}

// Processes that fork, and that map, read and write the same files.
inline Program RandomSharingProgram(uint64_t seed, size_t length,
                                    bool locks = false) {
  Random random(seed);
  Program program;
  for (uint32_t process = 0; process < kSharingProcesses; ++process)
    program.emplace_back(
        Event{.process = ProcessId{process}, .last = 9, .shares_pages = true});
  program.emplace_back(Event{.kind = Event::Kind::kTmpfs,
                             .file = FileId{kSharingFiles},
                             .shares_pages = true});
  program.emplace_back(Access{.is_write = true});
  ProcessId process{};
  while (program.size() < length) {
    if (random.Below(4) == 0)
      process = static_cast<ProcessId>(random.Below(kSharingProcesses));
    const VirtualPage page{random.Below(1 + random.Below(12))};
    const bool is_write = random.Below(3) == 0;
    if (const uint64_t draw = random.Below(20); draw > 4) {
      program.emplace_back(Access{page, process, is_write});
    } else if (draw > 1) {
      program.emplace_back(Access::To(
          {page, process, static_cast<FileId>(1 + random.Below(kSharingFiles))},
          is_write, is_write && random.Below(2) == 0));
    } else {
      const Event event =
          RandomSharingEvent(random, process, Number(page), locks);
      if (event.kind == Event::Kind::kFork)
        program.emplace_back(Event{.kind = Event::Kind::kExit,
                                   .process = event.child(),
                                   .shares_pages = true});
      program.emplace_back(event);
    }
  }
  return program;
}

inline void Feed(const Program& program, AccessSink& sink) {
  for (const Action& action : program) {
    const Access* access = std::get_if<Access>(&action);
    PAGESIM_CHECK((access != nullptr ? sink.Consume({access, 1})
                                     : sink.Apply(std::get<Event>(action)))
                      .ok());
  }
}

inline Trace TraceOf(const Program& program, TraceLabels labels = {}) {
  TraceBuilder builder;
  Feed(program, builder);
  if (labels.process_names.empty()) labels.process_names = {"a", "b"};
  return std::move(builder).Finish(labels).value();
}

inline Trace SharingTraceOf(const Program& program) {
  TraceLabels labels;
  labels.process_names = {"a", "@b (2)", "c#"};
  labels.file_names = {"/tmp/x y", "read-only", "m\u00e9moire"};
  return TraceOf(program, labels);
}

inline Program ProgramOf(const Trace& trace) {
  Program program;
  TraceCursor cursor(trace);
  while (!cursor.at_end())
    cursor.Advance(
        7, [&](const Access& access, PageId) { program.emplace_back(access); },
        [&](const Event& event) { program.emplace_back(event); });
  return program;
}

}  // namespace pagesim

#endif  // PAGESIM_TESTS_TRACE_PROGRAMS_H_
