#include "trace/io/compress.h"

#define ZLIB_CONST
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <span>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "trace/io/codec_stream.h"

namespace pagesim {
namespace {

// What one call of a compression library did.
struct EncodingStep {
  size_t taken;
  size_t given;
  bool ended;
  bool failed;
};

class Compressor : public ByteSink {
 public:
  explicit Compressor(std::unique_ptr<ByteSink> sink)
      : sink_(std::move(sink)), buffer_(kChunk) {}
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;

  absl::Status Write(absl::string_view bytes) final {
    while (!bytes.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(const EncodingStep step,
                               Pass(bytes.substr(0, kChunk)));
      bytes.remove_prefix(step.taken);
    }
    return absl::OkStatus();
  }

  absl::Status Commit() final {
    while (true) {
      PAGESIM_ASSIGN_OR_RETURN(const EncodingStep step, Pass(""));
      if (step.ended) return sink_->Commit();
    }
  }

 protected:
  // The library had the memory to set itself up.
  bool has_started_ = false;

 private:
  static constexpr size_t kChunk = size_t{128} << 10;

  // An empty `from` ends the archive.
  virtual EncodingStep Encode(absl::string_view from, std::span<char> into) = 0;

  absl::StatusOr<EncodingStep> Pass(absl::string_view from) {
    const EncodingStep step =
        has_started_ ? Encode(from, buffer_) : EncodingStep{0, 0, false, true};
    if (step.failed)
      return Error(
          "out of memory for the compressor; gzip (.gz) needs the least");
    PAGESIM_RETURN_IF_ERROR(sink_->Write({buffer_.data(), step.given}));
    return step;
  }

  std::unique_ptr<ByteSink> sink_;
  std::vector<char> buffer_;
};

class GzipCompressor final : public Compressor {
 public:
  explicit GzipCompressor(std::unique_ptr<ByteSink> sink)
      : Compressor(std::move(sink)) {
    has_started_ = deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                kGzipWindowBits, MAX_MEM_LEVEL,
                                Z_DEFAULT_STRATEGY) == Z_OK;
  }
  ~GzipCompressor() override { deflateEnd(&stream_); }

 private:
  EncodingStep Encode(absl::string_view from, std::span<char> into) override {
    Aim(stream_, from, into);
    const int result = deflate(&stream_, from.empty() ? Z_FINISH : Z_NO_FLUSH);
    return {from.size() - stream_.avail_in, into.size() - stream_.avail_out,
            result == Z_STREAM_END, result == Z_STREAM_ERROR};
  }

  z_stream stream_{};
};

class XzCompressor final : public Compressor {
 public:
  explicit XzCompressor(std::unique_ptr<ByteSink> sink)
      : Compressor(std::move(sink)) {
    has_started_ = lzma_easy_encoder(&stream_, LZMA_PRESET_DEFAULT,
                                     LZMA_CHECK_CRC64) == LZMA_OK;
  }
  ~XzCompressor() override { lzma_end(&stream_); }

 private:
  EncodingStep Encode(absl::string_view from, std::span<char> into) override {
    Aim(stream_, from, into);
    const lzma_ret result =
        lzma_code(&stream_, from.empty() ? LZMA_FINISH : LZMA_RUN);
    return {from.size() - stream_.avail_in, into.size() - stream_.avail_out,
            result == LZMA_STREAM_END, result > LZMA_STREAM_END};
  }

  lzma_stream stream_{};
};

class ZstdCompressor final : public Compressor {
 public:
  explicit ZstdCompressor(std::unique_ptr<ByteSink> sink)
      : Compressor(std::move(sink)), context_(ZSTD_createCCtx()) {
    has_started_ = context_ != nullptr;
    if (has_started_) ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~ZstdCompressor() override { ZSTD_freeCCtx(context_); }

 private:
  EncodingStep Encode(absl::string_view from, std::span<char> into) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{into.data(), into.size(), 0};
    const size_t left = ZSTD_compressStream2(
        context_, &out, &in, from.empty() ? ZSTD_e_end : ZSTD_e_continue);
    return {in.pos, out.pos, left == 0, ZSTD_isError(left) != 0};
  }

  ZSTD_CCtx* context_;
};

}  // namespace

absl::string_view WithoutArchiveSuffix(absl::string_view path) {
  for (const char* suffix : {".gz", ".xz", ".zst"}) {
    if (absl::ConsumeSuffix(&path, suffix)) break;
  }
  return path;
}

std::unique_ptr<ByteSink> CompressedAsNamed(absl::string_view path,
                                            std::unique_ptr<ByteSink> sink) {
  if (absl::EndsWith(path, ".gz"))
    return std::make_unique<GzipCompressor>(std::move(sink));
  if (absl::EndsWith(path, ".xz"))
    return std::make_unique<XzCompressor>(std::move(sink));
  if (absl::EndsWith(path, ".zst"))
    return std::make_unique<ZstdCompressor>(std::move(sink));
  return sink;
}

}  // namespace pagesim
