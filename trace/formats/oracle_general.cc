// libCacheSim's oracleGeneral: records of u32 time, u64 id, u32 size and i64
// next use. Each id is one page. We work out next uses ourselves, because a
// file that was cut or filtered holds wrong ones.

#include <cstdint>

#include "base/bytes.h"
#include "base/next_uses.h"
#include "trace/format.h"
#include "trace/formats/fixed_records.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {

constexpr size_t kRecordBytes = 24;
constexpr size_t kIdOffset = 4;
constexpr size_t kSizeOffset = 12;
constexpr size_t kNextUseOffset = 16;

// There is no magic number, but a next use is a position or a mark for "never".
// Times that go back make the format less likely, and no more than that.
double Likeness(const Sample& sample, const ReadOptions& /*options*/) {
  bool in_order = true;
  uint32_t last_time = 0;
  for (size_t at = 0; at + kRecordBytes <= sample.bytes.size();
       at += kRecordBytes) {
    const auto next_use =
        LoadBytes<int64_t>(&sample.bytes[at + kNextUseOffset]);
    if (next_use != INT64_MAX &&
        (next_use < -2 || next_use >= int64_t{1} << 40))
      return 0;
    const auto time = LoadBytes<uint32_t>(&sample.bytes[at]);
    in_order = in_order && time >= last_time;
    last_time = time;
  }
  const bool all_zero =
      sample.bytes.find_first_not_of('\0') == std::string::npos;
  if (all_zero || sample.bytes.size() < kRecordBytes) return 0;
  const bool is_cut =
      sample.is_whole && sample.bytes.size() % kRecordBytes != 0;
  return (in_order ? 0.9 : 0.5) / (is_cut ? 2 : 1);
}

absl::Status ReadWithSizes(Input& input, Emitter& out) {
  return ReadRecords<kRecordBytes>(input, out, [&](const char* record) {
    out.Weigh({LoadBytes<uint32_t>(record + kSizeOffset)});
    return out.AddPage(LoadBytes<uint64_t>(record + kIdOffset));
  });
}

absl::Status Read(Input& input, Emitter& out) {
  if (out.options().on_weight) return ReadWithSizes(input, out);
  return ReadRecords<kRecordBytes>(input, out, [&](const char* record) {
    const auto id = LoadBytes<uint64_t>(record + kIdOffset);
    return out.TryPage(id) ? absl::OkStatus() : out.AddPage(id);
  });
}

// Next uses need the whole trace, so nothing is written before Finish.
class Writer final : public TraceWriter {
 public:
  Writer(const TraceLabels& /*labels*/, ByteSink& sink) : sink_(sink) {}

  absl::Status Consume(std::span<const Access> accesses) override {
    return builder_.Consume(accesses);
  }

  // Times and next uses count requests from 1, and every size is 1.
  absl::Status Finish() override {
    PAGESIM_ASSIGN_OR_RETURN(const Trace trace, std::move(builder_).Finish({}));
    const size_t length = trace.references().size();
    if (length > NextUses::kMostReferences)
      return Error("oracle-general cannot hold 2^32 references");
    const NextUses next_uses(trace.references(), trace.pages().size());
    constexpr size_t kBatch = 8192;
    std::string bytes;
    for (Position at = 0; at < length; ++at) {
      const Position next = next_uses.After(at);
      AppendBytes(bytes, static_cast<uint32_t>(at + 1));
      AppendBytes(bytes, trace.AccessAt(at).page);
      AppendBytes(bytes, uint32_t{1});
      AppendBytes(bytes, next == NextUses::kNever
                             ? -1
                             : static_cast<int64_t>(next + 1));
      if (bytes.size() < kBatch * kRecordBytes && at + 1 < length) continue;
      PAGESIM_RETURN_IF_ERROR(sink_.Write(bytes));
      bytes.clear();
    }
    return absl::OkStatus();
  }

 private:
  ByteSink& sink_;
  TraceBuilder builder_;
};

}  // namespace

extern const Format kOracleGeneralFormat = {
    .name = "oracle-general",
    .is_text = false,
    .record_bytes = kRecordBytes,
    .extras = "times and object sizes",
    .likeness = Likeness,
    .read = Read,
    .make_writer = MakeWriterOf<Writer>,
    .holds = {.unit = Unit::kPages, .writes = false},
};

}  // namespace pagesim
