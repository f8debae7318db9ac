#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "base/io/whole_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "replacement/plugin/compile.h"

namespace pagesim {

absl::Status NewPolicyCommand(std::span<char*> arguments) {
  const Usage usage = {
      "new-policy NAME",
      "Writes NAME.c, a working FIFO to change into a policy of your own. Any "
      "command then takes it as --policy ./NAME.c.",
      {"pagesim new-policy mine",
       "pagesim new-policy --header > pagesim_policy.h"},
  };
  bool wants_header = false;
  const Flags flags = {
      {"header", nullptr,
       "print the interface, for reading, for an editor, or to build a .so",
       SetTrue(wants_header)}};
  PAGESIM_ASSIGN_OR_RETURN(const auto names,
                           ParseFlags(usage, {flags}, arguments));
  if (wants_header && names.empty()) return Print(PolicyHeader());
  if (wants_header || names.size() != 1 || names[0].empty())
    return Error("give one NAME, or --header");
  const std::string path =
      absl::EndsWith(names[0], ".c") ? names[0] : names[0] + ".c";
  if (absl::StrContains(path, ',') || Printable(path) != path)
    return Error(Quoted(path),
                 " could not be named in --policy; choose a plainer name");
  std::error_code error;
  if (std::filesystem::exists(std::filesystem::symlink_status(path, error)))
    return Error(path, " exists already, and is left as it is");
  const std::string name = std::filesystem::path(path).filename();
  PAGESIM_RETURN_IF_ERROR(WriteWholeFile(
      path, absl::StrReplaceAll(StarterPolicy(), {{"starter.c", name}})));
  Say(absl::StrCat("wrote ", path, "; try: pagesim grade ", path,
                   " --against fifo"));
  return absl::OkStatus();
}

}  // namespace pagesim
