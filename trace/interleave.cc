#include "trace/interleave.h"

#include <algorithm>
#include <vector>

#include "base/status.h"
#include "trace/emitter.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {

struct Program {
  const Trace* trace;
  size_t first_process;
  Position next = 0;
};

absl::Status TakeTurn(Program& program, uint64_t quantum, Emitter& out) {
  const size_t left = program.trace->references().size() - program.next;
  for (const Position end = program.next + std::min<uint64_t>(quantum, left);
       program.next < end; ++program.next) {
    const Access access = program.trace->AccessAt(program.next);
    PAGESIM_RETURN_IF_ERROR(out.AddPage(
        Number(access.page), access.is_write,
        static_cast<ProcessId>(program.first_process + Index(access.process))));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Trace> Interleave(std::span<const NamedTrace> programs,
                                 uint64_t quantum, uint64_t limit,
                                 Progress* progress) {
  TraceLabels labels;
  ReadOptions options;
  options.limit = limit;
  options.progress = progress;
  uint64_t length = 0;
  options.page_size = programs.front().trace->labels().page_size;
  std::vector<Program> running;
  for (const auto& [name, trace] : programs) {
    const TraceLabels& own = trace->labels();
    if (own.page_size != options.page_size) {
      return Error(
          name, " and ", programs.front().name,
          " have pages of different sizes; choose one with --page-size");
    }
    length += trace->references().size();
    running.push_back({trace, labels.process_names.size()});
    const std::string prefix = absl::StrCat(running.size(), ":", name);
    if (own.process_names.empty()) labels.process_names.push_back(prefix);
    for (const std::string& process : own.process_names)
      labels.process_names.push_back(absl::StrCat(prefix, ":", process));
  }

  Expect(progress, std::min(length, limit));
  TraceBuilder builder;
  Emitter out(options, labels, builder);
  while (!running.empty() && !out.done()) {
    for (Program& program : running)
      PAGESIM_RETURN_IF_ERROR(TakeTurn(program, quantum, out));
    std::erase_if(running, [](const Program& program) {
      return program.next == program.trace->references().size();
    });
  }
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  return std::move(builder).Finish(std::move(labels));
}

}  // namespace pagesim
