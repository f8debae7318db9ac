#include "trace/interleave.h"

#include <algorithm>
#include <vector>

#include "base/status.h"
#include "trace/emitter.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {
namespace {

struct Program {
  TraceCursor cursor;
  size_t first_process;
  size_t files_before;

  ProcessId InMix(ProcessId process) const {
    return static_cast<ProcessId>(first_process + Index(process));
  }
  FileId InMix(FileId file) const {
    return file == kNoFile ? file
                           : static_cast<FileId>(files_before + Index(file));
  }
};

void TakeTurn(Program& program, uint64_t quantum, bool shares_pages,
              Emitter& out) {
  program.cursor.Advance(
      quantum,
      [&](const Access& access, PageId /*page*/) {
        const auto [page, process, file] = access.address();
        out.Add(Access::To({page, program.InMix(process), program.InMix(file)},
                           access.is_write, access.overwrites()));
      },
      [&](Event event) {
        event.process = program.InMix(event.process);
        event.file = program.InMix(event.file);
        if (event.kind == Event::Kind::kFork)
          event.to = Index(program.InMix(event.child()));
        event.shares_pages = shares_pages;
        out.AddEvent(event);
      });
}

// Once one program has events, every process needs a region. Those of the other
// programs get one that holds everything.
void OpenAddressSpaces(std::span<const NamedTrace> programs,
                       std::span<const Program> running, bool shares_pages,
                       Emitter& out) {
  const auto has_events = [](const NamedTrace& program) {
    return !program.trace->events().empty();
  };
  if (std::ranges::none_of(programs, has_events)) return;
  for (size_t i = 0; i < programs.size(); ++i) {
    for (uint32_t process = 0;
         !has_events(programs[i]) && process < programs[i].trace->processes();
         ++process)
      out.AddEvent({.process = running[i].InMix(ProcessId{process}),
                    .shares_pages = shares_pages});
  }
}

}  // namespace

absl::StatusOr<Trace> Interleave(std::span<const NamedTrace> programs,
                                 uint64_t quantum, uint64_t limit,
                                 Progress* progress) {
  TraceLabels labels;
  labels.from_storage =
      std::ranges::all_of(programs, [](const NamedTrace& program) {
        return program.trace->labels().from_storage;
      });
  ReadOptions options;
  options.limit = limit;
  options.progress = progress;
  uint64_t length = 0;
  options.page_size = programs.front().trace->labels().page_size;
  std::vector<Program> running;
  bool shares_pages = false;
  for (const auto& [name, trace] : programs) {
    const TraceLabels& own = trace->labels();
    if (own.page_size != options.page_size) {
      return Error(
          name, " and ", programs.front().name,
          " have pages of different sizes; choose one with --page-size");
    }
    length += trace->references().size();
    running.push_back({TraceCursor(*trace), labels.process_names.size(),
                       labels.file_names.size()});
    labels.file_pages.resize(labels.file_names.size());
    std::ranges::copy(own.file_pages, std::back_inserter(labels.file_pages));
    std::ranges::copy(own.file_names, std::back_inserter(labels.file_names));
    shares_pages |= trace->events().shares_pages();
    labels.filter = std::max(labels.filter, own.filter);
    const std::string prefix = absl::StrCat(running.size(), ":", name);
    if (own.process_names.empty()) labels.process_names.push_back(prefix);
    for (const std::string& process : own.process_names)
      labels.process_names.push_back(absl::StrCat(prefix, ":", process));
  }

  if (labels.file_names.size() > Access::kMostFiles)
    return Error("the processes have too many files in all; mix fewer");

  Expect(progress, std::min(length, limit));
  TraceBuilder builder;
  Emitter out(options, labels, builder);
  OpenAddressSpaces(programs, running, shares_pages, out);
  while (!running.empty() && !out.done()) {
    for (Program& program : running)
      TakeTurn(program, quantum, shares_pages, out);
    std::erase_if(running, [](const Program& program) {
      return program.cursor.at_end();
    });
  }
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  return std::move(builder).Finish(std::move(labels));
}

}  // namespace pagesim
