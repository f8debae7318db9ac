// pagesim's own text of references and events. See trace/event_text/.

#include "trace/event_text/event_text.h"
#include "trace/format.h"

namespace pagesim {

extern const Format kEventsFormat = {
    .name = "events",
    .about = "lines such as 'parent fork child' and 'child write 3'",
    .extras = nullptr,
    .fit = event_text::FitOfLines,
    .read = event_text::Read,
    .make_writer = event_text::MakeWriter,
    .holds = {.unit = Unit::kPages,
              .labels = true,
              .events = true,
              .page_names = false},
};

}  // namespace pagesim
