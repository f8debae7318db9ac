// Random streams of accesses and events.

#ifndef PAGESIM_TESTS_TRACE_PROGRAMS_H_
#define PAGESIM_TESTS_TRACE_PROGRAMS_H_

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
  labels.process_names = {"a", "b"};
  return std::move(builder).Finish(labels).value();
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
