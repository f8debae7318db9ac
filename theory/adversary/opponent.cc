#include "theory/adversary/opponent.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "base/status.h"

namespace pagesim {

Requests FirstPages(size_t count) {
  Requests pages(count);
  std::iota(pages.begin(), pages.end(), 0);
  return pages;
}

std::vector<Access> AccessesOf(std::span<const uint32_t> requests) {
  std::vector<Access> accesses;
  accesses.reserve(requests.size());
  for (const uint32_t page : requests) accesses.push_back({VirtualPage{page}});
  return accesses;
}

Opponent::Opponent(const RunConfig& run, size_t length, size_t pages)
    : references_(length, Reference(PageId{0}, false)), addresses_(pages) {
  for (size_t page = 0; page < pages; ++page)
    addresses_[page].page = VirtualPage{page};
  kernel_ = Kernel::Make(run, {.references = references_,
                               .pages = pages,
                               .addresses = addresses_,
                               .warmup = run.frames,
                               .is_unfinished = true});
}

void Opponent::ServeUntil(std::span<const uint32_t> written, size_t served) {
  for (; copied_ < std::min(written.size(), references_.size()); ++copied_)
    references_[copied_] = Reference(PageId{written[copied_]}, false);
  kernel_->ServeUntil(served);
}

uint32_t Opponent::MissingAfter(std::span<const uint32_t> written,
                                size_t served, size_t limit) {
  ServeUntil(written, served);
  auto page = static_cast<uint32_t>(limit - 1);
  while (Holds(page)) --page;
  return page;
}

absl::StatusOr<Requests> WriteAgainst(
    const ModelRun& run, const Problem& given, size_t length,
    absl::FunctionRef<void(Requests&, size_t, Holds)> extend) {
  Requests written;
  if (const Algorithm* algorithm = run.AlgorithmFor(given)) {
    std::vector<Reference> references(length, Reference(PageId{0}, false));
    Problem problem = run.Posed(given);
    problem.references = references;
    std::optional<Ledger> ledger;
    const auto write_after = [&](size_t served) {
      size_t at = written.size();
      extend(written, served,
             [&](uint32_t page) { return ledger->Holds(PageId{page}); });
      for (; at < std::min(written.size(), length); ++at)
        references[at] = Reference(PageId{written[at]}, false);
    };
    ledger.emplace(problem, 0, [&](Position at) { write_after(at + 1); });
    write_after(0);
    PAGESIM_RETURN_IF_ERROR(algorithm->serve(problem, *ledger));
  } else {
    Opponent opponent(run, length, given.pages);
    for (size_t served = 0; served < length; ++served) {
      opponent.ServeUntil(written, served);
      extend(written, served,
             [&](uint32_t page) { return opponent.Holds(page); });
    }
  }
  written.resize(length);
  return written;
}

absl::StatusOr<double> CostOfRun(const ModelRun& run, Problem given,
                                 const Trace& trace, Position warmup,
                                 const Ledger::OnServed& on_served) {
  given.references = trace.references();
  SharedReferences shared(trace);
  PAGESIM_RETURN_IF_ERROR(shared.Prepare(run));
  PAGESIM_ASSIGN_OR_RETURN(
      const RunResult result,
      RunModel(trace, shared, given, run, {{.machine = {}, .warmup = warmup}},
               on_served));
  return result.cost;
}

}  // namespace pagesim
