#ifndef PAGESIM_TRACE_WRITER_H_
#define PAGESIM_TRACE_WRITER_H_

#include <charconv>
#include <cstdint>
#include <memory>
#include <vector>

#include "host/byte_sink.h"
#include "trace/access.h"

namespace pagesim {

class TraceWriter : public AccessSink {
 public:
  // Writes whatever follows the last access. It does not commit the sink.
  virtual absl::Status Finish() { return absl::OkStatus(); }
};

// The labels and the sink must outlive the writer.
using MakeWriter = std::unique_ptr<TraceWriter> (*)(const TraceLabels&,
                                                    ByteSink&);

template <typename Writer>
std::unique_ptr<TraceWriter> MakeWriterOf(const TraceLabels& labels,
                                          ByteSink& sink) {
  return std::make_unique<Writer>(labels, sink);
}

// Prints one access at `out`, in at most kLongestRecord bytes, and returns the
// end. `value` is its page or its address.
using PrintRecord = char* (*)(char* out, uint64_t value, bool is_write);
inline constexpr size_t kLongestRecord = 64;

enum class Unit : uint8_t { kPages, kAddresses };

// A writer for any format with one record an access, and no other state.
template <PrintRecord kPrint, Unit kUnit>
std::unique_ptr<TraceWriter> MakeRecordWriter(const TraceLabels& labels,
                                              ByteSink& sink) {
  class Writer final : public TraceWriter {
   public:
    Writer(uint64_t unit, ByteSink& byte_sink)
        : unit_(unit), sink_(byte_sink) {}

    absl::Status Consume(std::span<const Access> accesses) override {
      if (buffer_.size() < accesses.size() * kLongestRecord)
        buffer_.resize(accesses.size() * kLongestRecord);
      char* out = buffer_.data();
      for (const Access& access : accesses)
        out = kPrint(out, Number(access.page) * unit_, access.is_write);
      return sink_.Write(
          {buffer_.data(), static_cast<size_t>(out - buffer_.data())});
    }

   private:
    uint64_t unit_;
    ByteSink& sink_;
    std::vector<char> buffer_;
  };
  return std::make_unique<Writer>(
      kUnit == Unit::kAddresses ? labels.page_size : 1, sink);
}

// Pieces for a PrintRecord. Each returns the end of what it wrote.

inline char* PutText(char* out, absl::string_view text) {
  return out + text.copy(out, text.size());
}

inline char* PutDecimal(char* out, uint64_t value) {
  return std::to_chars(out, out + 20, value).ptr;
}

// At least eight digits, as tracers write them.
inline char* PutHex(char* out, uint64_t value) {
  for (int shift = 28; shift > 0 && value >> shift == 0; shift -= 4)
    *out++ = '0';
  return std::to_chars(out, out + 16, value, 16).ptr;
}

}  // namespace pagesim

#endif  // PAGESIM_TRACE_WRITER_H_
