#ifndef PAGESIM_TRACE_RECORDING_STACK_NAMER_H_
#define PAGESIM_TRACE_RECORDING_STACK_NAMER_H_

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/access.h"
#include "trace/recording/raw_stacks.h"
#include "trace/recording/symbols.h"

namespace pagesim {

// Passes accesses on, each with a stack of `named` in place of its one of
// `raw`. It looks names up as the program runs, while its files are still
// there.
class StackNamer final : public AccessSink {
 public:
  StackNamer(const RawStacks& raw, CallStacks& named, AccessSink& sink)
      : raw_(raw), named_(named), sink_(sink) {}

  absl::Status Consume(std::span<const Access> accesses) override;
  absl::Status Apply(const Event& event) override { return sink_.Apply(event); }

 private:
  StackId Name(StackId stack);
  const std::vector<uint32_t>& PlacesOf(const RawStacks::Node& node);

  const RawStacks& raw_;
  CallStacks& named_;
  AccessSink& sink_;
  std::vector<Access> batch_;
  std::vector<StackId> by_raw_id_;  // kNoStack until it has been named.
  std::map<FileId, Symbols> symbols_;
  absl::flat_hash_map<std::pair<FileId, uint64_t>, std::vector<uint32_t>>
      places_by_instruction_;
  std::map<CodePlace, uint32_t> ids_of_places_;
  absl::flat_hash_map<std::pair<StackId, uint32_t>, StackId> ids_of_stacks_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_STACK_NAMER_H_
