#include "theory/list_update/named_list.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

absl::StatusOr<std::vector<PageId>> StartingList(
    const Trace& trace, std::span<const std::string> names) {
  if (ProcessesOf(trace.pages()) > 1)
    return Error("a list has one process, and the trace has several");
  std::vector<PageId> items;
  for (size_t page = 0; page < trace.pages().size(); ++page)
    items.push_back(static_cast<PageId>(page));
  if (names.empty()) {
    if (trace.labels().page_names.empty()) {
      std::ranges::sort(items, {}, [&](PageId item) {
        return trace.pages()[Index(item)].page;
      });
    } else {
      std::ranges::sort(items, {},
                        [&](PageId item) { return trace.NameOf(item); });
    }
    return items;
  }
  absl::flat_hash_map<std::string, PageId> ids;
  for (const PageId item : items) ids[trace.NameOf(item)] = item;
  std::vector<bool> is_listed(items.size() + names.size());
  items.clear();
  for (const std::string& name : names) {
    items.push_back(
        ids.try_emplace(name, static_cast<PageId>(ids.size())).first->second);
    if (is_listed[Index(items.back())])
      return Error("the list has ", Quoted(name), " twice");
    is_listed[Index(items.back())] = true;
  }
  const auto missing = static_cast<size_t>(std::ranges::find(is_listed, false) -
                                           is_listed.begin());
  if (missing < trace.pages().size())
    return Error("the list lacks ",
                 Quoted(trace.NameOf(static_cast<PageId>(missing))),
                 ", which is requested");
  return items;
}

}  // namespace pagesim
