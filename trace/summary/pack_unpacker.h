#ifndef PAGESIM_TRACE_SUMMARY_PACK_UNPACKER_H_
#define PAGESIM_TRACE_SUMMARY_PACK_UNPACKER_H_

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "trace/summary/summaries.h"

namespace pagesim {

// Unpacks a file's packs for one reader, which goes forward. That takes half
// the time of a replay, so a helper on a spare core can work ahead. The reader
// never waits for the helper: it unpacks for itself whatever is not ready.
class PackUnpacker {
 public:
  PackUnpacker(const Summaries& summaries, bool has_spare_core);
  ~PackUnpacker();

  // Neither allocates. Each is empty if the pack is damaged, and lasts until
  // the next pack is opened.
  std::span<const uint8_t> OpenSummaries(size_t pack);
  std::span<const uint8_t> Symbols();

 private:
  static constexpr size_t kNoPack = SIZE_MAX;

  struct Buffer {
    std::vector<uint8_t> summaries;
    std::vector<uint8_t> symbols;
    std::atomic<size_t> whole_pack = kNoPack;  // Both parts of it are here.
  };

  void MakeRoom(Buffer& buffer) const;
  bool UnpackSummaries(size_t pack, PackDecoder& decoder, Buffer& into) const;
  bool UnpackSymbols(size_t pack, PackDecoder& decoder, Buffer& into) const;
  void WorkAhead(PackDecoder& decoder);
  void MoveTo(size_t pack);

  const Summaries& summaries_;
  std::unique_ptr<PackDecoder> decoder_;
  Buffer own_;
  Buffer* open_ = &own_;

  std::array<Buffer, 4> ahead_;  // The helper fills them in turn.
  std::mutex mutex_;
  std::condition_variable moved_;
  size_t open_pack_ = 0;  // kNoPack tells the helper to stop.
  std::unique_ptr<PackDecoder> decoder_of_helper_;
  std::jthread helper_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SUMMARY_PACK_UNPACKER_H_
