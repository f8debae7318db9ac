#include <utility>

#include "absl/strings/str_format.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/save_flags.h"
#include "trace/save.h"
#include "trace/workloads/save_generated.h"

namespace pagesim {
namespace {

std::string About() {
  constexpr size_t kSummaryColumn = 18;
  std::string about =
      "Makes a trace from a seed. A WORKLOAD is a name with any parameters, as "
      "in zipf:pages=1M:alpha=0.9. Several are mixed, each on pages of its "
      "own.\n\nworkloads, with their defaults:\n";
  for (const WorkloadKind& kind : AllWorkloads()) {
    about += WrappedHelp(kind.summary, absl::StrCat("  ", kind.name),
                         kSummaryColumn);
    for (const Parameter& parameter :
         kind.parameters.first(kind.parameters.size() - 1)) {
      about += WrappedHelp(parameter.Describe(), "", kSummaryColumn + 2);
    }
  }
  return about + "Each also takes weight=1, its share of a mix.";
}

}  // namespace

absl::Status GenerateCommand(std::span<char*> arguments) {
  const Usage usage = {
      "generate WORKLOAD... [FLAGS]",
      About(),
      {
          "pagesim generate loop:pages=50 | pagesim run - --frames 49",
          "pagesim generate zipf:pages=1M --references 20M -o "
          "zipf.oracleGeneral",
          "pagesim generate hot-cold:weight=3 scan --burst 500 --writes 0.3 -o "
          "mix.csv",
      },
  };
  Recipe recipe;
  SaveFlags output;
  std::string graph_path;
  const Flags flags = {
      {"references", "N", "how many references to make (default: 100000)",
       SetParsed(recipe.references, CountIn(1)), 'n'},
      {"writes", "SHARE",
       "the fraction of references that write, from 0 to 1 (default: 0)",
       SetParsed(recipe.write_share, RealIn(0, 1))},
      {"burst", "N",
       "references in a row from one workload of a mix (default: 1)",
       SetParsed(recipe.burst, CountIn(1))},
      {"first-page", "N", "the lowest page number (default: 0)",
       SetParsed(recipe.first_page, CountIn(0))},
      {"hashed", nullptr, "scatter the page numbers over 64 bits",
       SetTrue(recipe.hashed)},
      {"graph", "FILE",
       "for walk and markov: an edge a line, as FROM TO [WEIGHT]",
       SetText(graph_path)},
      {"seed", "N", "the same seed gives the same trace (default: 1)",
       SetParsed(recipe.seed, CountIn(0))},
      output.path_flag("where to write (default: standard output)"),
      output.format_flag(),
  };
  PAGESIM_ASSIGN_OR_RETURN(recipe.workloads,
                           ParseFlags(usage, {flags}, arguments));
  if (!graph_path.empty()) {
    PAGESIM_RETURN_IF_ERROR(output.CheckSpares(graph_path));
    PAGESIM_ASSIGN_OR_RETURN(recipe.graph, EdgeList::Read(graph_path, Say));
  }
  PAGESIM_ASSIGN_OR_RETURN(Generator generator, Generator::Make(recipe));
  const Format& format = output.ChooseFormat(
      generator.has_writes(), !generator.labels().page_names.empty());
  PAGESIM_RETURN_IF_ERROR(output.CheckSuits(format));
  PAGESIM_ASSIGN_OR_RETURN(const auto sink, output.Create());
  ProgressLine line("generating", /*shown=*/!output.is_standard_output());
  PAGESIM_RETURN_IF_ERROR(
      SaveGenerated(std::move(generator), format, *sink, line.progress()));
  output.Announce(recipe.references, format);
  return absl::OkStatus();
}

}  // namespace pagesim
