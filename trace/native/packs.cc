#include "trace/native/packs.h"

#include <xxhash.h>
#include <zstd.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/native/layout.h"
#include "trace/summary/summariser.h"

namespace pagesim::native {
namespace {

static_assert(Summaries::kPackReferences == kBlockReferences);

class ZstdPackWriter final : public PackWriter {
 public:
  explicit ZstdPackWriter(ByteSink& sink) : sink_(sink) {}

  absl::Status Write(absl::string_view references) override {
    const std::span<const Reference> block = BytesAs<Reference>(references);
    // Pages are numbered in order, so each reference adds at most one.
    summariser_.Summarise(block, first_uses_.size() + block.size());
    for (const uint32_t at : summariser_.arrivals()) {
      if (Index(block[at].page()) == first_uses_.size())
        first_uses_.push_back(rows_.size() * kBlockReferences + at);
    }
    used_ = 0;
    PAGESIM_ASSIGN_OR_RETURN(const uint32_t summary_bytes,
                             Compress(summariser_.summaries()));
    PAGESIM_ASSIGN_OR_RETURN(const uint32_t symbol_bytes,
                             Compress(AsBytes(summariser_.symbols())));
    rows_.push_back({static_cast<uint32_t>(block.size()),
                     static_cast<uint32_t>(summariser_.summaries().size()),
                     summary_bytes, symbol_bytes});
    bytes_ += used_;
    checksums_.push_back(XXH3_64bits(packed_.data(), used_));
    return sink_.Write({packed_.data(), used_});
  }
  absl::Status Commit() override { return absl::OkStatus(); }

  uint64_t bytes() const override { return bytes_; }
  std::span<const uint64_t> checksums() const override { return checksums_; }

  std::vector<Section> Sections() const override {
    std::string first_uses;
    for (const uint64_t position : first_uses_)
      AppendBytes(first_uses, position);
    return {{StoredPacks::kListTag, std::string(AsBytes(std::span(rows_)))},
            {StoredPacks::kFirstUsesTag, first_uses}};
  }

 private:
  // Returns how many bytes it added.
  absl::StatusOr<uint32_t> Compress(absl::string_view bytes) {
    // A higher level gains a few percent, and a recording would wait for it. A
    // lower one leaves work for the second pass that a name in .zst asks for.
    constexpr int kLevel = 1;
    packed_.resize(
        std::max(packed_.size(), used_ + ZSTD_compressBound(bytes.size())));
    if (context_ == nullptr) return Error("there is no memory for zstd");
    const size_t count = ZSTD_compressCCtx(context_.get(), &packed_[used_],
                                           packed_.size() - used_, bytes.data(),
                                           bytes.size(), kLevel);
    if (ZSTD_isError(count) != 0)
      return Error("zstd failed: ", ZSTD_getErrorName(count));
    used_ += count;
    return static_cast<uint32_t>(count);
  }

  ByteSink& sink_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{
      ZSTD_createCCtx(), ZSTD_freeCCtx};
  Summariser summariser_;
  std::string packed_;
  size_t used_ = 0;
  uint64_t bytes_ = 0;
  std::vector<uint64_t> checksums_;
  std::vector<StoredPacks::Row> rows_;
  std::vector<Position> first_uses_;
};

class ZstdPackDecoder final : public PackDecoder {
 public:
  static std::unique_ptr<PackDecoder> Make() {
    return std::make_unique<ZstdPackDecoder>();
  }

  bool Unpack(absl::string_view packed, std::span<uint8_t> into) override {
    return context_ != nullptr &&
           ZSTD_decompressDCtx(context_.get(), into.data(), into.size(),
                               packed.data(), packed.size()) == into.size();
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{
      ZSTD_createDCtx(), ZSTD_freeDCtx};
};

}  // namespace

std::unique_ptr<PackWriter> PackWriter::Make(ByteSink& sink) {
  return std::make_unique<ZstdPackWriter>(sink);
}

absl::StatusOr<std::unique_ptr<PackedReferences>> StoredPacks::Open(
    Mapping file, std::span<const uint64_t> checksums, size_t pages,
    size_t count) const {
  Summaries summaries{std::move(file), {}, pages, {}, ZstdPackDecoder::Make};
  const auto offset_of = [&](absl::string_view bytes) {
    return static_cast<size_t>(bytes.data() - summaries.storage.data());
  };
  absl::string_view rest = bytes_;
  for (const Row& row : rows_) {
    const size_t index = summaries.packs.size();
    const size_t bytes =
        size_t{row.packed_summary_bytes} + row.packed_symbol_bytes;
    if (row.references !=
            std::min<uint64_t>(kBlockReferences,
                               references_ - index * kBlockReferences) ||
        row.summary_bytes > Summaries::kMostBytesOfPack ||
        bytes > rest.size() || index >= checksums.size())
      return Damaged(offset_of(AsBytes(rows_.subspan(index))),
                     "a pack does not fit the file");
    if (index < BlocksOf(count) &&
        XXH3_64bits(rest.data(), bytes) != checksums[index])
      return Damaged(offset_of(rest),
                     "the checksum of the references from here does not match");
    summaries.packs.push_back(
        {row.references, row.summary_bytes,
         rest.substr(0, row.packed_summary_bytes),
         rest.substr(row.packed_summary_bytes, row.packed_symbol_bytes)});
    rest.remove_prefix(bytes);
    constexpr size_t kPacksBetweenReleases = 256;
    if (index % kPacksBetweenReleases == 0) summaries.storage.ReleaseMemory();
  }
  if (first_uses_.size() != pages || pages == 0 || first_uses_[0] != 0 ||
      first_uses_.back() >= references_ ||
      std::ranges::adjacent_find(first_uses_, std::greater_equal()) !=
          first_uses_.end())
    return Damaged(offset_of(AsBytes(rows_)),
                   "the first uses do not fit the pages");
  return PackedReferences::Make(
      std::move(summaries), count,
      {first_uses_.begin(), std::ranges::lower_bound(first_uses_, count)});
}

}  // namespace pagesim::native
