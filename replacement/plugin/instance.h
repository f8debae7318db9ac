#ifndef PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_
#define PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_

#include <memory>
#include <string>

#include "replacement/external.h"
#include "replacement/plugin/program.h"

namespace pagesim {

// Loads `program`, and calls its start hook. Like any later failure, one here
// ends the process; see supervisor.h.
std::unique_ptr<ExternalPolicy> StartPlugin(const std::string& name,
                                            std::unique_ptr<Program> program,
                                            const ExternalSetup& setup);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_
