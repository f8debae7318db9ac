#include "trace/summary/stretch_reader.h"

#include <utility>

#include "base/status.h"
#include "trace/summary/pack_unpacker.h"

namespace pagesim {

StretchReader::StretchReader(const Summaries& summaries, bool has_spare_core)
    : summaries_(summaries) {
  long_.by_symbol = short_.by_symbol = by_symbol_.data();
  if (summaries.make_decoder != nullptr)
    unpacker_ = std::make_unique<PackUnpacker>(summaries, has_spare_core);
}

StretchReader::~StretchReader() = default;

bool StretchReader::SeekLong(Position at) {
  if (has_failed_ ||
      (at >= pack_end_ && !OpenPack(at / Summaries::kPackReferences)))
    return false;
  while (long_.end <= at) {
    if (!TakeLong()) return false;
  }
  return true;
}

bool StretchReader::OpenPack(size_t index) {
  constexpr size_t kPacksBetweenReleases = 64;
  if (index % kPacksBetweenReleases == 0) summaries_.storage.ReleaseMemory();
  const Summaries::Pack& pack = summaries_.packs[index];
  pack_ = index;
  long_.end = index * Summaries::kPackReferences;
  pack_end_ = long_.end + pack.references;
  rest_of_pack_ = unpacker_ ? unpacker_->OpenSummaries(index)
                            : BytesAs<uint8_t>(pack.summaries);
  return !rest_of_pack_.empty() || Fail();
}

bool StretchReader::TakeLong() {
  const auto take = [&](size_t bytes) -> const char* {
    if (rest_of_pack_.size() < bytes) return nullptr;
    return reinterpret_cast<const char*>(
        std::exchange(rest_of_pack_, rest_of_pack_.subspan(bytes)).data());
  };
  const char* const pages = take(Summaries::kSlots * sizeof(PageId));
  if (pages == nullptr || !Take(rest_of_pack_, pack_end_, long_) ||
      take(long_.pages * sizeof(uint16_t)) == nullptr)
    return Fail();
  const char* const count = take(sizeof(uint32_t));
  const size_t bytes = count != nullptr ? LoadBytes<uint32_t>(count) : SIZE_MAX;
  if (bytes > rest_of_pack_.size()) return Fail();
  shorts_ = rest_of_pack_.first(bytes);
  take(bytes);
  short_.end = long_.start;
  size_t largest = 0;
  for (size_t slot = 0; slot < Summaries::kSlots; ++slot) {
    auto page = LoadBytes<PageId>(pages + slot * sizeof(PageId));
    largest = std::max(largest, Index(page));
    if (Index(page) >= summaries_.pages_within_limit) page = PageId{0};
    by_symbol_[2 * slot] = Reference(page, false);
    by_symbol_[2 * slot + 1] = Reference(page, true);
  }
  return largest < summaries_.pages || Fail();
}

std::span<const Reference> StretchReader::References() {
  const size_t length = short_.end - short_.start;
  if (unpacker_ == nullptr) {
    const auto rest = summaries_.plain.subspan(short_.start);
    return rest.first(std::min(rest.size(), length + kPadding));
  }
  const std::span<const uint8_t> of_pack = unpacker_->Symbols();
  if (of_pack.empty()) Fail();
  if (has_failed_) return {};
  if (std::exchange(end_of_references_, short_.end) != short_.end) {
    const uint8_t* const symbols =
        &of_pack[short_.start % Summaries::kPackReferences];
    for (size_t i = 0; i < length; ++i) references_[i] = by_symbol_[symbols[i]];
  }
  return std::span(references_).first(length + kPadding);
}

std::span<const Reference> StretchReader::SomeReferences(Position from,
                                                         Position end) {
  if (LongAt(from) == nullptr || ShortAt(from) == nullptr ||
      References().empty())
    return {};
  return References().subspan(from - short_.start,
                              std::min(end, short_.end) - from);
}

bool StretchReader::Fail() {
  has_failed_ = true;
  long_.end = short_.end = 0;
  shorts_ = {};
  return false;
}

absl::Status StretchReader::status() const {
  if (!has_failed_) return absl::OkStatus();
  return Error(
      "reference ", pack_ * Summaries::kPackReferences + 1,
      ": the file is damaged: the summaries from here on do not fit together");
}

}  // namespace pagesim
