// VMware's records of SCSI commands, in two versions.

#include "trace/format.h"
#include "trace/records/record_reader.h"

namespace pagesim {
namespace {
namespace vscsi {

constexpr uint64_t kSector = 512;

// SCSI has a read and a write for each of four lengths of command.
Operation MeaningOf(uint64_t code) {
  if (code == 0x08 || code == 0x28 || code == 0x88 || code == 0xa8)
    return Operation::kRead;
  if (code == 0x0a || code == 0x2a || code == 0x8a || code == 0xaa)
    return Operation::kWrite;
  return code <= 0xff ? Operation::kOther : Operation::kUnknown;
}

constexpr RecordLayout kVersion1 = {.bytes = 32,
                                    .address = {16, 8},
                                    .address_unit = kSector,
                                    .size = {4, 4},
                                    .code = {12, 2},
                                    .meaning_of_code = MeaningOf,
                                    .version = {15, 1},
                                    .expected_version = 1};

constexpr RecordLayout kVersion2 = {.bytes = 40,
                                    .address = {16, 8},
                                    .address_unit = kSector,
                                    .size = {8, 4},
                                    .code = {0, 2},
                                    .meaning_of_code = MeaningOf,
                                    .version = {3, 1},
                                    .expected_version = 2};

bool Fits(const RecordLayout& layout, const Sample& sample) {
  const SampledRecords records(sample, layout);
  return records.Share([&](const char* record) {
    return layout.version.In(record) == layout.expected_version;
  }) == 1 &&
         records.Share([&](const char* record) {
           const uint64_t size = layout.size.In(record);
           return MeaningOf(layout.code.In(record)) <= Operation::kWrite &&
                  size > 0 && size % kSector == 0;
         }) >= 0.5;
}

Fit FitOfEither(const Sample& sample, const ReadOptions& /*options*/) {
  return Fits(kVersion1, sample) || Fits(kVersion2, sample) ? Fit::kEveryRecord
                                                            : Fit::kNone;
}

absl::Status Read(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  return Fits(kVersion2, sample) ? ReadRecords<kVersion2>(input, out)
                                 : ReadRecords<kVersion1>(input, out);
}

}  // namespace vscsi
}  // namespace

extern const Format kVscsiFormat = {
    .name = "vscsi",
    .about = "VMware's vscsiStats",
    .is_text = false,
    .is_of_storage = true,
    .extras = "offsets within pages, sizes and times",
    .fit = vscsi::FitOfEither,
    .read = vscsi::Read,
};

}  // namespace pagesim
