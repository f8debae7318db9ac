#ifndef PAGESIM_TRACE_DICTIONARY_H_
#define PAGESIM_TRACE_DICTIONARY_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// Numbers strings in order of first appearance, and lists them in `names`.
class Dictionary {
 public:
  explicit Dictionary(std::vector<std::string>& names) : names_(names) {}

  bool Has(absl::string_view name) const { return numbers_.contains(name); }

  size_t NumberOf(absl::string_view name) {
    const auto [entry, is_new] = numbers_.try_emplace(name, names_.size());
    if (is_new) names_.emplace_back(name);
    return entry->second;
  }

 private:
  std::vector<std::string>& names_;
  absl::flat_hash_map<std::string, size_t> numbers_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DICTIONARY_H_
