#ifndef PAGESIM_TRACE_PAGE_RESOLVER_H_
#define PAGESIM_TRACE_PAGE_RESOLVER_H_

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "base/check.h"
#include "base/status.h"
#include "trace/page_numbering.h"
#include "trace/spaces/address_spaces.h"

namespace pagesim {

// Turns a stream's accesses into references, whether or not it has events.
class PageResolver {
 public:
  absl::Status Apply(const Event& event) {
    PAGESIM_CHECK(numbering_.pages().empty());
    return (spaces_ ? *spaces_ : spaces_.emplace()).Apply(event);
  }

  // Fills at most two references for each access, and returns how many.
  absl::StatusOr<size_t> Translate(std::span<const Access> accesses,
                                   Reference* references) {
    if (shares_pages() && !accesses.empty() && accesses[0].stack() != kNoStack)
      return TranslateWithStacks(accesses, references);
    if (spaces_) return spaces_->Translate(accesses, references);
    PAGESIM_RETURN_IF_ERROR(numbering_.Translate(accesses, references));
    return accesses.size();
  }

  // For a stream without events.
  PageNumbering& numbering() { return numbering_; }

  bool has_events() const { return spaces_.has_value(); }
  bool shares_pages() const { return spaces_ && spaces_->shares_pages(); }
  int64_t TakeSurplus() { return spaces_ ? spaces_->TakeSurplus() : 0; }

  // Why the stream makes no trace, if it does not.
  absl::Status CheckNotEmpty() {
    if (!pages().empty()) return absl::OkStatus();
    const auto has = [&](Event::Kind kind) {
      return spaces_ && std::ranges::any_of(spaces_->log().entries,
                                            [&](const EventLog::Entry& entry) {
                                              return entry.event.kind == kind;
                                            });
    };
    if (has(Event::Kind::kZeroRead))
      return Error(
          "the trace only reads the page of zeros, which takes no memory; "
          "--no-events gives each address a page");
    return Error(has(Event::Kind::kStrayAccess)
                     ? "every access lies outside the regions that the "
                       "trace maps; --no-events leaves those out"
                     : "the trace holds no references");
  }

  // By PageId.
  LargeVector<PageAddress>& pages() {
    return spaces_ ? spaces_->pages() : numbering_.pages();
  }
  EventLog TakeEvents() {
    return spaces_ ? std::move(spaces_->log()) : EventLog();
  }
  // One for each reference, if the accesses had them and pages are shared.
  std::vector<StackId> TakeStacks() { return std::move(stacks_); }

 private:
  absl::StatusOr<size_t> TranslateWithStacks(std::span<const Access> accesses,
                                             Reference* references) {
    size_t count = 0;
    for (const Access& access : accesses) {
      PAGESIM_ASSIGN_OR_RETURN(
          const size_t made,
          spaces_->Translate({&access, 1}, references + count));
      for (size_t each = 0; each < made; ++each)
        stacks_.push_back(access.stack());
      count += made;
    }
    return count;
  }

  PageNumbering numbering_;
  std::optional<AddressSpaces> spaces_;
  std::vector<StackId> stacks_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_PAGE_RESOLVER_H_
