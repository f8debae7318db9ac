#include "trace/workloads/save_generated.h"

#include <memory>
#include <utility>

#include "base/status.h"
#include "trace/save.h"

namespace pagesim {

absl::Status SaveGenerated(Generator generator, const Format& format,
                           ByteSink& sink, Progress* progress) {
  const TraceLabels labels = generator.labels();
  if (!labels.page_names.empty() && !format.holds.labels)
    return Error(format.name, " cannot hold page names; csv and native can");
  if (generator.has_writes() && !format.holds.writes)
    return Error(format.name,
                 " cannot hold writes; memsim, csv and native can");
  if (!Fits(format, generator.largest_page(), labels.page_size)) {
    return Error(format.name,
                 " holds addresses, and these page numbers are too large; "
                 "pages, csv and native can hold them");
  }
  const std::unique_ptr<TraceWriter> writer = format.make_writer(labels, sink);
  PAGESIM_RETURN_IF_ERROR(std::move(generator).Run(*writer, progress));
  PAGESIM_RETURN_IF_ERROR(writer->Finish());
  return sink.Commit();
}

}  // namespace pagesim
