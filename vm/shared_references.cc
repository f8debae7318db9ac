#include "vm/shared_references.h"

#include <algorithm>
#include <utility>

#include "base/check.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

SharedReferences::SharedReferences(std::span<const Reference> references,
                                   std::span<const PageAddress> pages,
                                   uint64_t page_size)
    : references_(references),
      pages_(pages),
      page_size_(page_size),
      processes_(ProcessesOf(pages)) {
  streams_.push_back({references, pages, {}, nullptr});
}

SharedReferences::SharedReferences(const Trace& trace)
    : SharedReferences(trace.references(), trace.pages(),
                       trace.labels().page_size) {
  streams_[0].predictions = trace.predictions();
  from_storage_ = trace.labels().from_storage;
  if (trace.events().empty()) return;
  processes_ = trace.processes();
  events_ = &trace.events();
  file_pages_ = trace.labels().file_pages;
  streams_[0].backings = events_->backings;
  streams_[0].first_routes = events_->FirstRoutes();
  locks_pages_ =
      std::ranges::count(events_->changes, EventLog::RouteChange::Kind::kPin,
                         &EventLog::RouteChange::kind) > 0;
}

absl::Status SharedReferences::Prepare(const RunConfig& config,
                                       size_t threads) {
  if (config.shares > streams_.size()) SplitByProcess();
  PAGESIM_CHECK(config.shares == streams_.size());
  if (const auto kernel = config.Effective().kernel;
      kernel && NeighbourhoodFor(*kernel) == nullptr)
    neighbourhoods_.push_back(std::make_unique<Neighbourhood>(*this, *kernel));
  for (size_t share = 0; share < streams_.size(); ++share) {
    Stream& stream = streams_[share];
    if (config.takes_predictions() && config.next_use.info == &kNextUseColumn &&
        stream.predictions.empty())
      return Error(
          "predictions from a column count the references of the whole file, "
          "so "
          "they cannot be combined with a mix of traces, --sample or "
          "--replacement per-process");
    if (stream.next_uses ||
        !config.Share(share).NeedsNextUses(stream.pages.size()))
      continue;
    if (stream.references.size() > NextUses::kMostReferences) {
      return Error(
          "opt, the policies with predictions, and a lookahead as large as "
          "memory take at most ",
          WithCommas(NextUses::kMostReferences), " references; use --limit");
    }
    stream.next_uses = std::make_unique<NextUses>(stream.references,
                                                  stream.pages.size(), threads);
  }
  return absl::OkStatus();
}

const Neighbourhood* SharedReferences::NeighbourhoodFor(
    const KernelModel& model) const {
  for (const auto& neighbourhood : neighbourhoods_) {
    if (neighbourhood->Serves(model)) return neighbourhood.get();
  }
  return nullptr;
}

void SharedReferences::SplitByProcess() {
  references_by_process_.resize(processes_);
  pages_by_process_.resize(processes_);
  backings_by_process_.resize(processes_);
  own_ids_.reserve(pages_.size());
  for (const PageAddress& address : pages_) {
    std::vector<PageAddress>& own = pages_by_process_[Index(address.process)];
    if (events_ != nullptr)
      backings_by_process_[Index(address.process)].push_back(
          events_->backings[own_ids_.size()]);
    own_ids_.push_back(static_cast<PageId>(own.size()));
    own.push_back(address);
  }
  for (Position at = 0; at < references_.size(); ++at) {
    references_by_process_[Index(OwnerOf(PageAt(at)))].emplace_back(
        own_ids_[Index(references_[at].page())], references_[at].is_write());
  }
  const std::vector<RouteId> first_routes = std::move(streams_[0].first_routes);
  streams_.clear();
  for (size_t process = 0; process < processes_; ++process) {
    streams_.push_back({references_by_process_[process],
                        pages_by_process_[process],
                        backings_by_process_[process], nullptr});
  }
  for (size_t page = 0; page < first_routes.size(); ++page)
    streams_[Index(pages_[page].process)].first_routes.push_back(
        first_routes[page]);
}

}  // namespace pagesim
