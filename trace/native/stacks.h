// The sections of version 3 that hold call stacks.

#ifndef PAGESIM_TRACE_NATIVE_STACKS_H_
#define PAGESIM_TRACE_NATIVE_STACKS_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "trace/call_stacks.h"
#include "trace/native/sections.h"

namespace pagesim::native {

// It gives none if `of_references` is empty.
std::vector<Section> SectionsOfStacks(const CallStacks& stacks,
                                      std::span<const StackId> of_references);

// Those sections, where they lie.
class StoredStacks {
 public:
  explicit StoredStacks(SectionReader& reader);

  // It checks them all, against the number of references in the file.
  absl::StatusOr<CallStacks> Tree(uint64_t references) const;
  // Those of the first so many references, or none.
  std::vector<StackId> OfReferences(size_t count) const;

 private:
  absl::string_view texts_;
  std::span<const uint64_t> numbers_;
  std::span<const CallStacks::Node> nodes_;
  std::span<const StackId> of_references_;
};

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_STACKS_H_
