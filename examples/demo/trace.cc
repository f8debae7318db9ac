#include "examples/demo/trace.h"

#include "base/embed.h"

namespace pagesim {

PAGESIM_EMBED(DemoTrace, "examples/demo/word_index.memsim.xz")

}  // namespace pagesim
