#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "absl/cleanup/cleanup.h"
#include "analysis/sizing.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/grid_flags.h"
#include "experiment/machine_flags.h"
#include "experiment/trace_flags.h"
#include "host/descriptor.h"
#include "host/output_file.h"
#include "host/temporary_folder.h"
#include "report/blame_report.h"
#include "report/size_report.h"
#include "trace/lru_filter.h"
#include "trace/recording/record.h"

namespace pagesim {
namespace {

absl::Status RecordForSizing(const std::vector<std::string>& command,
                             const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(const auto sink, At(path, CreateFile(path)));
  // Standard output is for our answer.
  const Descriptor ours(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3));
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const absl::Cleanup restore = [&] { dup2(ours.get(), STDOUT_FILENO); };
  ProgressLine line("recording");
  ReadOptions options;
  options.note = Say;
  options.progress = line.progress();
  return RecordProgram({.command = command,
                        .follows_children = true,
                        .filter = Recording::kUsualFilter,
                        .keeps_stacks = true},
                       options, *sink)
      .status();
}

absl::StatusOr<LoadedTrace> LoadNewRecording(
    const std::vector<std::string>& command) {
  PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder folder,
                           TemporaryFolder::Make());
  const std::string path = folder.path() + "/trace";
  PAGESIM_RETURN_IF_ERROR(RecordForSizing(command, path));
  PAGESIM_ASSIGN_OR_RETURN(auto source, At(path, OpenFile(path)));
  return LoadTrace(std::move(source), {});
}

absl::Status CheckCanBeSized(const Trace& trace) {
  if (trace.labels().has_failed)
    return Error(
        "the program failed, so what it used is no guide to what it needs; "
        "make it end with status 0, and try again");
  if (trace.events().routes.empty())
    return Error(
        "this trace does not say which pages are of files; give the program "
        "after --, or a trace from 'pagesim record --children', or try "
        "'pagesim curve'");
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Record>> OwnersWhenSqueezed(const Trace& trace,
                                                       const Sizing& sizing) {
  if (trace.stacks().empty()) return std::vector<Record>();
  ProgressLine line("blaming");
  ReplayOptions options = {{.machine = {}}};
  options.progress = line.progress();
  PAGESIM_ASSIGN_OR_RETURN(
      const Blame blame,
      BlameRun(trace, sizing.Squeezed(), options, 1, Remedies::kLeftOut));
  return LinesOf(blame, BlameView::kOwner, trace.labels());
}

void NoteIfNearFilter(const Sizing& sizing, uint64_t filter) {
  if (sizing.thrashes_below >= LruFilter::kSafeFactor * filter) return;
  Say(absl::StrCat(
      "the trace was filtered through ", Counted(filter, "page"),
      ", so it shows too few faults below ",
      FormatBytes(static_cast<double>(LruFilter::kSafeFactor * filter *
                                      KernelModel::kPageSize))));
}

}  // namespace

absl::Status SizeCommand(std::span<char*> arguments) {
  const Usage usage = {
      "size [FLAGS] -- PROGRAM [ARGS...]\n       pagesim size RECORDING "
      "[FLAGS]",
      "Says how much memory a program needs on Linux, as the limit of a cgroup "
      "or a container. It records the program and its children once, and "
      "replays that at many limits. What the program prints goes to standard "
      "error.",
      {"pagesim size -- sort words.txt -o sorted.txt",
       "pagesim size make.trace.zst --kernel debian:thp=0 --output json"}};
  RunConfig config = {PolicyNamed("mglru")};
  config.kernel = *KernelModel::Parse("debian");
  OutputForm form = OutputForm::kTable;
  Latencies latencies;
  const Flags flags = {
      KernelFlag(config.kernel),
      {"policy", "NAME",
       "the replacement policy; linux-lru is Linux without MGLRU (default: "
       "mglru)",
       SetParsed(config.policy, PagingPolicies(Terminal()))},
      {"latency", "swap-in=TIME",
       "how long the program waits for the disk (default: 100us)",
       [&](absl::string_view text) {
         return SetLatencies(text, latencies, Terminal());
       }},
      FormFlag(form)};
  const bool runs_program =
      std::ranges::count(arguments, absl::string_view("--")) > 0;
  PAGESIM_ASSIGN_OR_RETURN(const auto operands,
                           ParseFlags(usage, {flags}, arguments));
  if (runs_program ? operands.empty() : operands.size() != 1)
    return Error(
        "give one recording, or a program after --, as in: pagesim size -- "
        "sort words.txt");
  if (config.policy.sees_future())
    return Error("no kernel can run ", config.policy.arguments.label(),
                 "; try --policy mglru or linux-lru");

  const std::string& name = operands[0];
  TraceFlags recordings(Terminal());
  recordings.options().may_stay_packed = true;
  PAGESIM_ASSIGN_OR_RETURN(
      const LoadedTrace loaded,
      runs_program ? LoadNewRecording(operands) : recordings.Load(name));
  PAGESIM_RETURN_IF_ERROR(
      At(NameInMessages(name), CheckCanBeSized(loaded.trace)));
  PAGESIM_ASSIGN_OR_RETURN(
      const Sizing sizing,
      At(NameInMessages(name),
         SizeProgram(loaded.trace, config,
                     ProgressLine("sizing", true, "run").progress())));
  NoteIfNearFilter(sizing, loaded.trace.labels().filter);
  PAGESIM_ASSIGN_OR_RETURN(std::vector<Record> owners,
                           OwnersWhenSqueezed(loaded.trace, sizing));
  return Print(
      SizeReport(name, sizing, std::move(owners), latencies.swap_in, form));
}

}  // namespace pagesim
