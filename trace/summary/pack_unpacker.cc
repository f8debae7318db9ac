#include "trace/summary/pack_unpacker.h"

#include <algorithm>

#include "base/parallel.h"

namespace pagesim {

PackUnpacker::PackUnpacker(const Summaries& summaries, bool has_spare_core)
    : summaries_(summaries), decoder_(summaries.make_decoder()) {
  MakeRoom(own_);
  if (!has_spare_core || summaries.packs.size() <= ahead_.size()) return;
  for (Buffer& buffer : ahead_) MakeRoom(buffer);
  decoder_of_helper_ = summaries.make_decoder();
  helper_ = TryToStart(
      [this](const std::stop_token&) { WorkAhead(*decoder_of_helper_); });
}

PackUnpacker::~PackUnpacker() { MoveTo(kNoPack); }

void PackUnpacker::MakeRoom(Buffer& buffer) const {
  buffer.summaries.resize(
      std::ranges::max(summaries_.packs, {}, &Summaries::Pack::summary_bytes)
          .summary_bytes);
  buffer.symbols.resize(summaries_.packs[0].references);
}

bool PackUnpacker::UnpackSummaries(size_t pack, PackDecoder& decoder,
                                   Buffer& into) const {
  const Summaries::Pack& packed = summaries_.packs[pack];
  return decoder.Unpack(packed.summaries,
                        std::span(into.summaries).first(packed.summary_bytes));
}

bool PackUnpacker::UnpackSymbols(size_t pack, PackDecoder& decoder,
                                 Buffer& into) const {
  const Summaries::Pack& packed = summaries_.packs[pack];
  if (!decoder.Unpack(packed.symbols,
                      std::span(into.symbols).first(packed.references)))
    return false;
  into.whole_pack = pack;
  return true;
}

std::span<const uint8_t> PackUnpacker::OpenSummaries(size_t pack) {
  MoveTo(pack);
  open_ = &ahead_[pack % ahead_.size()];
  if (open_->whole_pack != pack) {
    open_ = &own_;
    if (!UnpackSummaries(pack, *decoder_, own_)) return {};
  }
  return std::span(open_->summaries)
      .first(summaries_.packs[pack].summary_bytes);
}

std::span<const uint8_t> PackUnpacker::Symbols() {
  if (open_->whole_pack != open_pack_ &&
      !UnpackSymbols(open_pack_, *decoder_, own_))
    return {};
  return open_->symbols;
}

void PackUnpacker::MoveTo(size_t pack) {
  const std::lock_guard lock(mutex_);
  open_pack_ = pack;
  moved_.notify_one();
}

void PackUnpacker::WorkAhead(PackDecoder& decoder) {
  for (size_t pack = 0;; ++pack) {
    std::unique_lock lock(mutex_);
    // The buffer must not be the one that the reader may have open.
    moved_.wait(lock, [&] {
      return pack <= open_pack_ || pack - open_pack_ < ahead_.size();
    });
    if (open_pack_ == kNoPack) return;
    // A reader that has caught up would reach the next pack before it is ready.
    if (pack <= open_pack_) pack = open_pack_ + 2;
    lock.unlock();
    if (pack >= summaries_.packs.size()) return;
    Buffer& buffer = ahead_[pack % ahead_.size()];
    if (UnpackSummaries(pack, decoder, buffer))
      UnpackSymbols(pack, decoder, buffer);
  }
}

}  // namespace pagesim
