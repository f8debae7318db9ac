// The one reader of binary records.

#ifndef PAGESIM_TRACE_RECORDS_RECORD_READER_H_
#define PAGESIM_TRACE_RECORDS_RECORD_READER_H_

#include "absl/status/status.h"
#include "base/status.h"
#include "host/input.h"
#include "trace/detection/sample.h"
#include "trace/emitter.h"
#include "trace/records/record_layout.h"

namespace pagesim {

inline constexpr Remark kRecordsOfNoSize = {
    "counted ", "record", " with a size of 0, which libCacheSim skips"};
inline constexpr Remark kOtherRecords = {"skipped ", "record",
                                         " with neither a read nor a write"};
inline constexpr Remark kRecordsWithAsid = {"ignored the address-space id of ",
                                            "record", ", as ChampSim does"};

template <const RecordLayout& kLayout>
absl::Status EmitInstruction(const char* record, Emitter& out) {
  absl::Status status;
  const auto add = [&](const RecordField& field, bool is_write) {
    for (size_t index = 0; index < field.count; ++index) {
      const uint64_t address = field.In(record, index);
      if (address != 0 && status.ok() && !out.TryAddress(address, is_write))
        status = out.AddBytes(address, 1, is_write);
    }
  };
  if (kLayout.address_space.In(record) != 0)
    out.tallies().Add(kRecordsWithAsid);
  if (!out.options().data_only) add(kLayout.fetch, false);
  add(kLayout.loads, false);
  add(kLayout.stores, true);
  return status;
}

template <const RecordLayout& kLayout>
absl::Status EmitRequest(const char* record, Emitter& out) {
  if (kLayout.version.In(record) != kLayout.expected_version)
    return Error("the record is of version ", kLayout.version.In(record),
                 ", and not ", kLayout.expected_version);
  bool is_write = false;
  if constexpr (kLayout.code.exists()) {
    const Operation operation =
        kLayout.meaning_of_code(kLayout.code.In(record));
    if (operation == Operation::kUnknown)
      return Error("the format has no operation with the code ",
                   kLayout.code.In(record));
    if (operation == Operation::kOther) out.tallies().Add(kOtherRecords);
    if (operation == Operation::kOther ||
        (operation == Operation::kFetch && out.options().data_only))
      return absl::OkStatus();
    is_write = operation == Operation::kWrite;
  }
  const uint64_t size = kLayout.size.In(record);
  if constexpr (kLayout.address.exists())
    return out.AddUnits(kLayout.address.In(record), kLayout.address_unit, size,
                        1, is_write);

  const uint64_t page = kLayout.page.In(record);
  if (size == 0) [[unlikely]]
    out.tallies().Add(kRecordsOfNoSize);
  if (out.TryPage(page, is_write)) [[likely]]
    return absl::OkStatus();
  if (out.options().on_weight) {
    if (size > Weight::kMostSize)
      return Error("the size is above the limit of 1 PiB");
    out.Weigh({size});
  }
  return out.AddPage(page, is_write);
}

// Reads until `out` is done. An error in a record, or a last record that is cut
// off, is reported by offset.
template <const RecordLayout& kLayout>
absl::Status ReadRecords(Input& input, Emitter& out) {
  if (!kLayout.page.exists()) out.UsesAddresses();
  if (kLayout.address.exists()) out.UsesSizes();
  while (true) {
    PAGESIM_RETURN_IF_ERROR(input.Want(kLayout.bytes));
    const absl::string_view bytes = input.buffered();
    if (bytes.empty()) return absl::OkStatus();
    if (bytes.size() < kLayout.bytes) {
      return Error("byte ", input.offset(),
                   ": the last record is cut off after ", bytes.size(),
                   " of its ", kLayout.bytes, " bytes");
    }
    size_t at = 0;
    for (; at + kLayout.bytes <= bytes.size(); at += kLayout.bytes) {
      const absl::Status status =
          kLayout.fetch.exists()
              ? EmitInstruction<kLayout>(bytes.data() + at, out)
              : EmitRequest<kLayout>(bytes.data() + at, out);
      if (!status.ok()) [[unlikely]]
        return At(absl::StrCat("byte ", input.offset() + at), status);
      if (out.done()) [[unlikely]]
        return absl::OkStatus();
    }
    input.Consume(at);
  }
}

// The whole records of a sample, for testing what must hold of a format.
class SampledRecords {
 public:
  SampledRecords(const Sample& sample, const RecordLayout& layout)
      : bytes_(sample.bytes), record_bytes_(layout.bytes) {}

  size_t size() const { return bytes_.size() / record_bytes_; }
  const char* operator[](size_t index) const {
    return &bytes_[index * record_bytes_];
  }

  // The share that pass `test(record)`, or 0 if there is no record.
  template <typename Test>
  double Share(Test test) const {
    size_t passing = 0;
    for (size_t index = 0; index < size(); ++index)
      passing += test((*this)[index]) ? 1U : 0U;
    return passing == 0
               ? 0
               : static_cast<double>(passing) / static_cast<double>(size());
  }

 private:
  absl::string_view bytes_;
  size_t record_bytes_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDS_RECORD_READER_H_
