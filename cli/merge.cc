#include <utility>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "cli/grid_flags.h"
#include "cli/trace_flags.h"
#include "report/results.h"
#include "report/shard_file.h"
#include "trace/io/decompress.h"

namespace pagesim {
namespace {

absl::StatusOr<ShardFile> ReadShard(const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(auto source, OpenFile(path));
  PAGESIM_ASSIGN_OR_RETURN(Input input, Decompressed(Input(std::move(source))));
  // A trace given by mistake must not be read whole.
  PAGESIM_RETURN_IF_ERROR(input.Want(1));
  const bool may_be_json =
      input.buffered().substr(0, 64).find('{') != absl::string_view::npos;
  while (may_be_json && !input.source_ended())
    PAGESIM_RETURN_IF_ERROR(input.Want(2 * input.buffered().size()));
  return ShardFile::FromJson(NameInMessages(path), input.buffered());
}

}  // namespace

absl::Status MergeCommand(std::span<char*> arguments) {
  const Usage usage = {
      "merge FILE... [FLAGS]",
      "Joins the results of 'run --shard I/N', in any order, into what one run "
      "would have printed.",
      {"pagesim merge shard-*.json --output csv"},
  };
  OutputForm form = OutputForm::kTable;
  const Flags flags = {FormFlag(form)};
  PAGESIM_ASSIGN_OR_RETURN(const auto paths,
                           ParseFlags(usage, {flags}, arguments));
  if (paths.empty()) return Error("no files: name the results of every shard");
  std::vector<ShardFile> files;
  for (const std::string& path : paths) {
    absl::StatusOr<ShardFile> file = ReadShard(path);
    if (!file.ok()) return At(NameInMessages(path), file.status());
    files.push_back(*std::move(file));
  }
  PAGESIM_ASSIGN_OR_RETURN(std::vector<Record> results,
                           MergeShards(std::move(files)));
  AddRatiosToOpt(results);
  return Print(FormatResults(results, form));
}

}  // namespace pagesim
