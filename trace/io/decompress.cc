#include "trace/io/decompress.h"

#define ZLIB_CONST
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/match.h"
#include "base/bytes.h"
#include "base/status.h"
#include "trace/io/codec_stream.h"
#include "trace/io/foreign_files.h"
#include "trace/limits.h"

namespace pagesim {
namespace {

// What one call of a decompression library did.
struct Step {
  size_t taken = 0;
  size_t given = 0;
  bool ended_archive = false;
  const char* error = nullptr;
};

constexpr const char* kWindowTooLarge =
    "its window is above the limit of 2 GiB";

// The loop around a library, the same for all three.
class Decompressor : public ByteSource {
 public:
  Decompressor(const char* name, Input input)
      : name_(name), input_(std::move(input)) {}
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  absl::StatusOr<size_t> Read(std::span<char> into) final {
    if (!has_started_) return Error("out of memory for unpacking ", name_);
    while (true) {
      PAGESIM_RETURN_IF_ERROR(input_.Want(1));
      const absl::string_view from = input_.buffered();
      if (from.empty() && between_archives_) return 0;
      const Step step = Decode(from, into);
      input_.Consume(step.taken);
      if (step.error != nullptr) {
        return Error("byte ", input_.offset(), ": cannot unpack the ", name_,
                     " archive: ", step.error);
      }
      between_archives_ = step.ended_archive;
      if (step.given > 0) return step.given;
      if (from.empty() && !between_archives_) {
        return Error("byte ", input_.offset(), ": the ", name_,
                     " archive is cut off");
      }
    }
  }

 protected:
  // The library had the memory to set itself up.
  bool has_started_ = false;
  bool between_archives_ = false;

 private:
  // `from` is empty at the end of the input.
  virtual Step Decode(absl::string_view from, std::span<char> into) = 0;

  const char* name_;
  Input input_;
};

class Gzip final : public Decompressor {
 public:
  explicit Gzip(Input input) : Decompressor("gzip", std::move(input)) {
    has_started_ = inflateInit2(&stream_, kGzipWindowBits) == Z_OK;
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  Step Decode(absl::string_view from, std::span<char> into) override {
    // Tape archivers and some downloads pad a file with zeros.
    if (between_archives_ && from[0] == '\0')
      return {std::min(from.find_first_not_of('\0'), from.size()), 0, true};
    Aim(stream_, from, into);
    const int result = inflate(&stream_, Z_NO_FLUSH);
    Step step{from.size() - stream_.avail_in, into.size() - stream_.avail_out,
              result == Z_STREAM_END};
    if (result == Z_STREAM_END) {
      inflateReset(&stream_);
    } else if (result != Z_OK && result != Z_BUF_ERROR) {
      step.error = stream_.msg != nullptr ? stream_.msg : zError(result);
    }
    return step;
  }

  z_stream stream_{};
};

class Xz final : public Decompressor {
 public:
  explicit Xz(Input input) : Decompressor("xz", std::move(input)) {
    constexpr uint64_t kMemoryLimit =
        (uint64_t{1} << kLargestWindowLog) + (1 << 20);
    has_started_ = lzma_stream_decoder(&stream_, kMemoryLimit,
                                       LZMA_CONCATENATED) == LZMA_OK;
  }
  ~Xz() override { lzma_end(&stream_); }

 private:
  Step Decode(absl::string_view from, std::span<char> into) override {
    Aim(stream_, from, into);
    const lzma_ret result =
        lzma_code(&stream_, from.empty() ? LZMA_FINISH : LZMA_RUN);
    Step step{from.size() - stream_.avail_in, into.size() - stream_.avail_out,
              result == LZMA_STREAM_END};
    if (result == LZMA_MEMLIMIT_ERROR) {
      step.error = kWindowTooLarge;
    } else if (result == LZMA_MEM_ERROR) {
      step.error = "out of memory";
    } else if (result != LZMA_OK && result != LZMA_STREAM_END &&
               result != LZMA_BUF_ERROR) {
      step.error = "the data is damaged";
    }
    return step;
  }

  lzma_stream stream_{};
};

class Zstd final : public Decompressor {
 public:
  explicit Zstd(Input input)
      : Decompressor("zstd", std::move(input)), context_(ZSTD_createDCtx()) {
    has_started_ = context_ != nullptr;
    if (has_started_)
      ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, kLargestWindowLog);
  }
  ~Zstd() override { ZSTD_freeDCtx(context_); }

 private:
  Step Decode(absl::string_view from, std::span<char> into) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{into.data(), into.size(), 0};
    const size_t result = ZSTD_decompressStream(context_, &out, &in);
    Step step{in.pos, out.pos, result == 0};
    if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
      step.error = kWindowTooLarge;
    } else if (ZSTD_isError(result) != 0) {
      step.error = ZSTD_getErrorName(result);
    }
    return step;
  }

  ZSTD_DCtx* context_;
};

// Any number of frames that a decoder skips may come first. Their mark is short
// enough to start a binary trace by chance, so a real frame must follow.
absl::StatusOr<bool> StartsAsZstd(Input& input) {
  constexpr uint32_t kFrameMark = 0xfd2fb528;
  constexpr uint32_t kSkippableMark = 0x184d2a50;
  constexpr size_t kMostSkipped = size_t{16} << 20;
  for (size_t at = 0; at <= kMostSkipped;) {
    PAGESIM_RETURN_IF_ERROR(input.Want(at + 8));
    if (input.buffered().size() < at + 4) break;
    const auto mark = LoadBytes<uint32_t>(&input.buffered()[at]);
    if (mark == kFrameMark) return true;
    if ((mark & ~0xfU) != kSkippableMark || input.buffered().size() < at + 8)
      break;
    at += size_t{8} + LoadBytes<uint32_t>(&input.buffered()[at + 4]);
  }
  return false;
}

}  // namespace

absl::StatusOr<Input> Decompressed(Input input) {
  // A download is sometimes packed a second time.
  constexpr int kMostLayers = 3;
  for (int layer = 0; layer < kMostLayers; ++layer) {
    PAGESIM_ASSIGN_OR_RETURN(const bool is_zstd, StartsAsZstd(input));
    if (is_zstd) {
      input = Input(std::make_unique<Zstd>(std::move(input)));
    } else if (absl::StartsWith(input.buffered(), "\x1f\x8b\x08")) {
      input = Input(std::make_unique<Gzip>(std::move(input)));
    } else if (absl::StartsWith(input.buffered(), "\xfd\x37zXZ")) {
      input = Input(std::make_unique<Xz>(std::move(input)));
    } else {
      break;
    }
  }
  PAGESIM_RETURN_IF_ERROR(RefuseForeignFile(input));
  return input;
}

}  // namespace pagesim
