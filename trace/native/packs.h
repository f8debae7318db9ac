// How version 3 stores references that have locality: as packs of summaries and
// symbols (trace/summary/summaries.h), each compressed with zstd.

#ifndef PAGESIM_TRACE_NATIVE_PACKS_H_
#define PAGESIM_TRACE_NATIVE_PACKS_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "host/byte_sink.h"
#include "trace/native/sections.h"
#include "trace/summary/packed_references.h"

namespace pagesim::native {

// Each Write takes the bytes of one block of references, and writes their pack
// to another sink. Commit does nothing.
class PackWriter : public ByteSink {
 public:
  static std::unique_ptr<PackWriter> Make(ByteSink& sink);

  // These are of all the packs so far.
  virtual uint64_t bytes() const = 0;
  virtual std::span<const uint64_t> checksums() const = 0;
  // Those that only a file with packs has.
  virtual std::vector<Section> Sections() const = 0;
};

// The sections that hold packed references, where they lie.
class StoredPacks {
 public:
  struct Row {
    uint32_t references;
    uint32_t summary_bytes;
    uint32_t packed_summary_bytes;
    uint32_t packed_symbol_bytes;
  };
  static constexpr absl::string_view kListTag = "PACKLIST";
  static constexpr absl::string_view kFirstUsesTag = "FIRSTUSE";

  explicit StoredPacks(SectionReader& reader)
      : bytes_(reader.Take(kPacksTag)),
        rows_(reader.TakeItems<Row>(kListTag)),
        first_uses_(reader.TakeItems<uint64_t>(kFirstUsesTag)) {
    for (const Row& row : rows_) references_ += row.references;
  }

  // It is 0 if the file has no packs.
  uint64_t references() const { return references_; }

  // Checks the packs that hold the first `count` references. `file` must be
  // what the sections lie in, and have `pages` ids and a checksum for each
  // pack.
  absl::StatusOr<std::unique_ptr<PackedReferences>> Open(
      Mapping file, std::span<const uint64_t> checksums, size_t pages,
      size_t count) const;

 private:
  absl::string_view bytes_;
  std::span<const Row> rows_;
  std::span<const uint64_t> first_uses_;
  uint64_t references_ = 0;
};

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_PACKS_H_
