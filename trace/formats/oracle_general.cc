// libCacheSim's oracleGeneral: records of u32 time, u64 id, u32 size and i64
// next use. Each id is one page. We work out next uses ourselves, because a
// file that was cut or filtered holds wrong ones.

#include <cstdint>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "base/bytes.h"
#include "base/next_uses.h"
#include "trace/format.h"
#include "trace/records/record_reader.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {
namespace oracle_general {

constexpr RecordLayout kLayout = {.bytes = 24, .page = {4, 8}, .size = {12, 4}};
constexpr RecordField kTime = {0, 4};
constexpr RecordField kNextUse = {16, 8};

// Writers differ in their mark for "never", and some leave the field 0.
bool IsPosition(uint64_t next_use) {
  return next_use != 0 && next_use != INT64_MAX && next_use < UINT64_MAX - 1;
}

// If some id recurs, and the next uses say just where, this is the position
// that they give the first record. It is large in a trace cut from a longer
// one.
std::optional<uint64_t> StartOfTrueNextUses(const SampledRecords& records) {
  absl::flat_hash_map<uint64_t, uint64_t> next_use_of;
  absl::flat_hash_set<uint64_t> starts;
  for (size_t index = 0; index < records.size(); ++index) {
    const auto [entry, is_new] =
        next_use_of.try_emplace(kLayout.page.In(records[index]));
    if (!is_new) {
      if (!IsPosition(entry->second) || entry->second < index)
        return std::nullopt;
      starts.insert(entry->second - index);
    }
    entry->second = kNextUse.In(records[index]);
  }
  return starts.size() == 1 ? std::optional(*starts.begin()) : std::nullopt;
}

// There is no magic number. Next uses that are true settle it. Otherwise times
// must seldom fall, objects must have sizes, and no two records may claim the
// same next use.
Fit FitOfRecords(const Sample& sample, const ReadOptions& /*options*/) {
  const SampledRecords records(sample, kLayout);
  const auto share_with_next_use_below = [&](uint64_t limit) {
    return records.Share([=](const char* record) {
      return !IsPosition(kNextUse.In(record)) || kNextUse.In(record) < limit;
    });
  };
  if (share_with_next_use_below(uint64_t{1} << 40) < 1) return Fit::kNone;
  const double with_size = records.Share(
      [](const char* record) { return kLayout.size.In(record) > 0; });
  const double with_mark = records.Share(
      [](const char* record) { return kNextUse.In(record) >= INT64_MAX; });
  if (with_size < 0.5 && with_mark == 0) return Fit::kNone;
  if (const auto start = StartOfTrueNextUses(records);
      start && (with_mark > 0 || (*start <= 1 && records.size() >= 64)))
    return Fit::kEveryRecord;

  uint64_t last_time = 0;
  const double in_order = records.Share([&](const char* record) {
    return kTime.In(record) >= std::exchange(last_time, kTime.In(record));
  });
  absl::flat_hash_set<uint64_t> claimed;
  const double unclaimed = records.Share([&](const char* record) {
    return !IsPosition(kNextUse.In(record)) ||
           claimed.insert(kNextUse.In(record)).second;
  });
  constexpr size_t kManyRecords = 16;
  const bool is_usual = in_order >= 0.9 && unclaimed >= 0.9 &&
                        share_with_next_use_below(uint64_t{1} << 32) == 1;
  if (with_mark >= 0.5 ||
      (is_usual &&
       (with_mark > 0 || (claimed.empty() && records.size() >= kManyRecords))))
    return Fit::kEveryRecord;
  return in_order >= 0.9 ? Fit::kPossible : Fit::kNone;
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
      if (bytes.size() < kBatch * kLayout.bytes && at + 1 < length) continue;
      PAGESIM_RETURN_IF_ERROR(sink_.Write(bytes));
      bytes.clear();
    }
    return absl::OkStatus();
  }

 private:
  ByteSink& sink_;
  TraceBuilder builder_;
};

}  // namespace oracle_general
}  // namespace

extern const Format kOracleGeneralFormat = {
    .name = "oracle-general",
    .about = "libCacheSim's oracleGeneral",
    .is_text = false,
    .is_of_storage = true,
    .record_bytes = oracle_general::kLayout.bytes,
    .extras = "times and object sizes",
    .fit = oracle_general::FitOfRecords,
    .read = ReadRecords<oracle_general::kLayout>,
    .make_writer = MakeWriterOf<oracle_general::Writer>,
    .holds = {.unit = Unit::kPages, .writes = false},
};

}  // namespace pagesim
