#ifndef PAGESIM_REPLACEMENT_PLUGIN_BUILD_STEP_H_
#define PAGESIM_REPLACEMENT_PLUGIN_BUILD_STEP_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace pagesim {

// Runs a compiler, or the like, for the policy in `path`, and returns what it
// said. If it refuses the code, that is a PolicyFailure. `package` is the
// Debian package that has the program.
absl::StatusOr<std::string> RunBuildStep(
    const std::vector<std::string>& command, const std::string& path,
    const char* package);

// `path`, in a form that no program takes for an option.
std::string AsOperand(const std::string& path);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_BUILD_STEP_H_
