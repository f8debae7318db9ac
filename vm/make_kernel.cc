// Compiles the step once for every policy.

#include <memory>

#include "base/check.h"
#include "replacement/external.h"
#include "replacement/registry.h"
#include "vm/kernel.h"
#include "vm/trace_driver.h"

namespace pagesim {

std::unique_ptr<Kernel> Kernel::Make(const RunConfig& config,
                                     const KernelSetup& setup) {
  std::unique_ptr<Kernel> kernel;
  const auto make_if_named = [&]<Policy P>() {
    if (config.policy.info == &P::kInfo)
      kernel = std::make_unique<TraceDriver<P>>(config, setup);
  };
  Registry::ForEach(make_if_named);
  PolicyList<External>::ForEach(make_if_named);
  PAGESIM_CHECK(kernel != nullptr);
  return kernel;
}

}  // namespace pagesim
