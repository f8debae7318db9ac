#include "replacement/plugin/build_step.h"

#include "base/status.h"
#include "base/text.h"
#include "host/child.h"

namespace pagesim {

absl::StatusOr<std::string> RunBuildStep(
    const std::vector<std::string>& command, const std::string& path,
    const char* package) {
  PAGESIM_ASSIGN_OR_RETURN(ChildEnd end, RunProgram(command, {.seconds = 60}));
  if (end.timed_out)
    return PolicyFailure(path, " did not compile within a minute");
  if (end.had_no_program())
    return Error("cannot run ", Quoted(command[0]),
                 "; on Debian or Ubuntu: sudo apt-get install ", package);
  if (!end.succeeded())
    return PolicyFailure(path, " does not compile:\n", end.output);
  return std::move(end.output);
}

std::string AsOperand(const std::string& path) {
  return path[0] == '-' || path[0] == '@' ? "./" + path : path;
}

}  // namespace pagesim
