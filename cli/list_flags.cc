#include "cli/list_flags.h"

#include "theory/list_update/named_list.h"
#include "trace/text/tokens.h"

namespace pagesim {

Flags ListFlags::flags() {
  constexpr uint64_t kMostItems = 1'000'000;
  return {
      {"list", "\"a b c ...\"",
       "the list at the start (default: the trace's pages, in ascending order)",
       [this](absl::string_view text) {
         if (!names_.empty()) return Error("give one --list or --items");
         for (absl::string_view name; !(name = NextToken(text)).empty();)
           names_.push_back(PlainName(name));
         return names_.empty() ? Error("needs a value") : absl::OkStatus();
       }},
      {"items", "N", "the list 0, 1, 2 and so on, of N items",
       [this](absl::string_view text) -> absl::Status {
         PAGESIM_ASSIGN_OR_RETURN(const uint64_t items,
                                  ParseCount(text, 2, kMostItems));
         if (!names_.empty()) return Error("give one --list or --items");
         while (names_.size() < items)
           names_.push_back(std::to_string(names_.size()));
         return absl::OkStatus();
       }}};
}

absl::StatusOr<ListProblem> ListFlags::ProblemOf(const Trace& trace,
                                                 Lookahead lookahead) const {
  PAGESIM_ASSIGN_OR_RETURN(std::vector<PageId> items,
                           StartingList(trace, names_));
  return ListProblem{trace.references(), std::move(items), lookahead};
}

}  // namespace pagesim
