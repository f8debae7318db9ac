#include "examples/demo/trace.h"

#include "base/embed.h"

namespace pagesim {

PAGESIM_EMBED(DemoTrace, "examples/demo/sqlite3.trace.xz")

}  // namespace pagesim
