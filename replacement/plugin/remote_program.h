// A policy that runs in a process of its own, and speaks the line protocol of
// docs/protocol.md.

#ifndef PAGESIM_REPLACEMENT_PLUGIN_REMOTE_PROGRAM_H_
#define PAGESIM_REPLACEMENT_PLUGIN_REMOTE_PROGRAM_H_

#include <string>

#include "replacement/plugin/policy_process.h"
#include "replacement/plugin/program.h"

namespace pagesim {

// The digest covers the file `path`, and each file of its kind beside it whose
// name it mentions, as an import does.
BuiltPolicy PolicyInProcess(Launch launch, const std::string& path);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_REMOTE_PROGRAM_H_
