// Binary traces of processors: ChampSim's two records, and those of Brigham
// Young University. None has a magic number.

#include <algorithm>
#include <array>

#include "trace/format.h"
#include "trace/records/record_reader.h"

namespace pagesim {
namespace {
namespace processor_records {

constexpr RecordLayout kChampsim = {
    .bytes = 64, .fetch = {0, 8}, .loads = {32, 8, 4}, .stores = {16, 8, 2}};

constexpr RecordLayout kCloudsuite = {.bytes = 96,
                                      .fetch = {0, 8},
                                      .loads = {56, 8, 4},
                                      .stores = {24, 8, 4},
                                      .address_space = {88, 2}};

// The codes from 0x10 on are I/O and the bus's own messages.
Operation MeaningInByu(uint64_t code) {
  if (code == 0) return Operation::kFetch;
  if (code <= 3) return code == 3 ? Operation::kWrite : Operation::kRead;
  return code >= 0x10 && code <= 0x37 ? Operation::kOther : Operation::kUnknown;
}

constexpr RecordLayout kByu = {.bytes = 12,
                               .address = {0, 4},
                               .size = {5, 1},
                               .code = {4, 1},
                               .meaning_of_code = MeaningInByu};

bool IsFilledFromFront(const RecordField& slots, const char* record) {
  for (size_t index = 1; index < slots.count; ++index) {
    if (slots.In(record, index) != 0 && slots.In(record, index - 1) == 0)
      return false;
  }
  return true;
}

// A small number is more likely a key or a flag.
bool HoldsAddresses(const RecordField& slots, const char* record) {
  for (size_t index = 0; index < slots.count; ++index) {
    if (slots.In(record, index) != 0 && slots.In(record, index) < 256)
      return false;
  }
  return true;
}

// Two bytes say whether it branches. Nearly every instruction has an address,
// and most leave their last slot for a load unused. Slots fill from the front;
// the longer record asks that of more, or the shorter would pass for it.
template <const RecordLayout& kLayout, int kPercentFilledFromFront>
Fit InstructionsFit(const Sample& sample, const ReadOptions& /*options*/) {
  const SampledRecords records(sample, kLayout);
  const double with_flags = records.Share([](const char* record) {
    return (RecordField{8, 2}.In(record) & 0xfefe) == 0;
  });
  const double usual = records.Share([](const char* record) {
    return (kLayout.fetch.In(record) | kLayout.loads.In(record) |
            kLayout.stores.In(record)) != 0;
  });
  const double with_room = records.Share([](const char* record) {
    return kLayout.loads.In(record, kLayout.loads.count - 1) == 0;
  });
  const double with_addresses = records.Share([](const char* record) {
    const auto top_bits = static_cast<int64_t>(kLayout.fetch.In(record)) >> 56;
    return (top_bits == 0 || top_bits == -1) &&
           HoldsAddresses(kLayout.fetch, record) &&
           HoldsAddresses(kLayout.loads, record) &&
           HoldsAddresses(kLayout.stores, record);
  });
  const double in_order = records.Share([](const char* record) {
    return IsFilledFromFront(kLayout.loads, record) &&
           IsFilledFromFront(kLayout.stores, record);
  });
  if (in_order * 100 < kPercentFilledFromFront || with_flags < 1 ||
      with_room < 0.5 || usual < 0.5 || with_addresses < 0.5)
    return Fit::kNone;
  return usual >= 0.9 && with_addresses >= 0.9 ? Fit::kEveryRecord
                                               : Fit::kPossible;
}

// A bus carries mostly one size, for more than one kind of request.
Fit ByuFit(const Sample& sample, const ReadOptions& /*options*/) {
  constexpr size_t kManyRecords = 16;
  constexpr uint64_t kWidestTransfer = 64;
  const SampledRecords records(sample, kByu);
  const double valid = records.Share([](const char* record) {
    return MeaningInByu(kByu.code.In(record)) != Operation::kUnknown &&
           kByu.size.In(record) <= kWidestTransfer;
  });
  const double usual = records.Share([](const char* record) {
    return MeaningInByu(kByu.code.In(record)) != Operation::kOther &&
           kByu.size.In(record) > 0 && kByu.address.In(record) >= 1 << 16;
  });
  if (valid < 1 || usual < 0.5) return Fit::kNone;
  const auto share_with = [&](const RecordField& field, uint64_t value) {
    return records.Share(
        [&](const char* record) { return field.In(record) == value; });
  };
  const bool is_like_bus =
      std::ranges::any_of(
          std::array{4U, 8U, 32U, 64U},
          [&](uint64_t size) { return share_with(kByu.size, size) >= 0.6; }) &&
      share_with(kByu.code, kByu.code.In(records[0])) < 1;
  return records.size() >= kManyRecords && is_like_bus ? Fit::kEveryRecord
                                                       : Fit::kPossible;
}

}  // namespace processor_records
}  // namespace

extern const Format kChampsimFormat = {
    .name = "champsim",
    .about = "ChampSim's instructions",
    .is_text = false,
    .has_fetches = true,
    .record_bytes = processor_records::kChampsim.bytes,
    .extras = "offsets within pages, branches and registers",
    .fit = processor_records::InstructionsFit<processor_records::kChampsim, 50>,
    .read = ReadRecords<processor_records::kChampsim>,
};

extern const Format kCloudsuiteFormat = {
    .name = "cloudsuite",
    .about = "ChampSim's instructions of CloudSuite",
    .is_text = false,
    .has_fetches = true,
    .record_bytes = processor_records::kCloudsuite.bytes,
    .extras = "offsets within pages, branches and registers",
    .fit =
        processor_records::InstructionsFit<processor_records::kCloudsuite, 90>,
    .read = ReadRecords<processor_records::kCloudsuite>,
};

extern const Format kByuFormat = {
    .name = "byu",
    .about = "a BYU address trace",
    .is_text = false,
    .has_fetches = true,
    .record_bytes = processor_records::kByu.bytes,
    .extras = "offsets within pages, sizes, processors and times",
    .fit = processor_records::ByuFit,
    .read = ReadRecords<processor_records::kByu>,
};

}  // namespace pagesim
