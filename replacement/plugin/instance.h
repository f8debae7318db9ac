#ifndef PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_
#define PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_

#include <memory>
#include <string>

#include "absl/strings/string_view.h"
#include "replacement/external.h"

namespace pagesim {

// Loads a copy of the shared library `bytes` for one run, and calls its start
// hook. Like any later failure, one here ends the process; see supervisor.h.
std::unique_ptr<ExternalPolicy> StartPlugin(const std::string& name,
                                            absl::string_view bytes,
                                            const PolicySetup& setup);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_INSTANCE_H_
