// Published formats that are one layout of columns.

#include <array>
#include <utility>

#include "trace/tables/known_tables.h"

namespace pagesim {
namespace {
namespace known_tables {

constexpr auto kNumber = KnownColumn::Holds::kNumber;
constexpr auto kTime = KnownColumn::Holds::kTime;
constexpr auto kText = KnownColumn::Holds::kText;
using enum Role;

constexpr uint64_t kSector = 512;
constexpr uint64_t kAny = UINT64_MAX;

constexpr KnownColumn kAnyNumber = {kNumber};
constexpr KnownColumn kAnyTime = {kTime};
constexpr KnownColumn kDevice = {kNumber, kProcess, 0, 1'000'000};
constexpr KnownColumn kWord = {KnownColumn::Holds::kOperation, kOperation};
constexpr KnownColumn kOneDigit = {kWord.holds, kOperation, 0, 1};
constexpr KnownColumn kFirstSector = {kNumber, kAddress};
constexpr KnownColumn kSectorCount = {kNumber, kSize, 0, 1 << 16};
constexpr KnownColumn kByteOffset = {kNumber, kAddress, 0, kAny, kSector};
constexpr KnownColumn kByteCount = {kNumber, kSize, 0, 1 << 30, kSector};

constexpr const char* kOtherFioActions =
    "add open close wait sync datasync sync_file_range trim";

constexpr KnownTable kFio3 = {
    .name = "fio",
    .about = "",
    .delimiter = ' ',
    .columns = {{kAnyTime, {kText, kProcess}, kWord, kByteOffset, kByteCount}},
    .optional_columns = 2,
    .reads = "read",
    .writes = "write",
    .neither = kOtherFioActions,
    .first_line = "fio version 3 iolog",
};

constexpr std::array kTables = {
    KnownTable{
        .name = "arc",
        .about = "ARC's traces: first block, blocks, 0, serial",
        .delimiter = ' ',
        .columns = {{{kNumber, kPage},
                     {kNumber, kSize, 1, 1 << 16},
                     {kNumber, {}, 0, 0},
                     kAnyTime}},
        .size_counts_pages = true,
    },
    KnownTable{
        .name = "disksim",
        .about =
            "DiskSim: time, device, sector, sectors, even flags for a write",
        .delimiter = ' ',
        .columns = {{kAnyTime, kDevice, kFirstSector, kSectorCount, kOneDigit}},
        .address_unit = kSector,
        .size_unit = kSector,
        .has_flag_bits = true,
    },
    KnownTable{
        .name = "spc",
        .about = "UMass SPC: ASU, sector, bytes, operation, seconds",
        .delimiter = ',',
        .columns = {{kDevice, kFirstSector, kByteCount, kWord, kAnyTime}},
        .allows_more_columns = true,
        .address_unit = kSector,
        .reads = "r",
        .writes = "w",
    },
    // Its times count tenths of a microsecond from the year 1601.
    KnownTable{
        .name = "msr",
        .about = "MSR Cambridge: time, host, disk, operation, offset, bytes, "
                 "latency",
        .delimiter = ',',
        .columns = {{{kTime, {}, 100'000'000'000'000'000},
                     {kText, kHost},
                     kDevice,
                     kWord,
                     kByteOffset,
                     kByteCount,
                     kAnyNumber}},
        .reads = "read",
        .writes = "write",
        .is_distinctive = true,
    },
    // Its times count microseconds from 1970.
    KnownTable{
        .name = "alibaba",
        .about = "Alibaba: device, operation, offset, bytes, time",
        .delimiter = ',',
        .columns = {{kDevice,
                     kWord,
                     kByteOffset,
                     kByteCount,
                     {kTime, {}, 1'000'000'000'000'000}}},
        .reads = "r",
        .writes = "w",
        .is_distinctive = true,
    },
    KnownTable{
        .name = "tencent",
        .about = "Tencent CBS: time, sector, sectors, 1 for a write, volume",
        .delimiter = ',',
        .columns = {{kAnyTime, kFirstSector, kSectorCount, kWord, kDevice}},
        .address_unit = kSector,
        .size_unit = kSector,
        .reads = "0",
        .writes = "1",
    },
    // libCacheSim takes each lbn as one key, so there are two fair readings.
    KnownTable{
        .name = "cloudphysics",
        .about = "CloudPhysics, with each request cut into pages",
        .delimiter = ',',
        .columns = {{kAnyNumber, kAnyTime, kWord, kByteCount, kFirstSector}},
        .address_unit = kSector,
        .reads = "28 8 08 88 a8",
        .writes = "2a a 0a 8a aa",
    },
    KnownTable{
        .name = "fio",
        .about = "fio's log of I/O",
        .delimiter = ' ',
        .columns = {{{kText, kProcess}, kWord, kByteOffset, kByteCount}},
        .optional_columns = 2,
        .reads = "read",
        .writes = "write",
        .neither = kOtherFioActions,
        .first_line = "fio version 2 iolog",
        .next_version = &kFio3,
    },
    KnownTable{
        .name = "webcachesim",
        .about = "webcachesim: time, id, size",
        .delimiter = ' ',
        .columns = {{kAnyTime, {kNumber, kPage}, {kNumber, kSize, 1}}},
        .allows_more_columns = true,
    },
    KnownTable{
        .name = "twitter",
        .about =
            "Twitter: time, key, key size, value size, client, operation, TTL",
        .delimiter = ',',
        .columns = {{kAnyTime,
                     {kText, kPage},
                     {kNumber, kKeySize, 0, 1024},
                     {kNumber, kSize, 0, 1 << 27},
                     kAnyNumber,
                     kWord,
                     kAnyNumber}},
        .reads = "get gets",
        .writes = "set add replace cas append prepend delete incr decr",
        .quoting = Quoting::kWholeRows,
        .is_distinctive = true,
    },
    KnownTable{
        .name = "ramulator",
        .about = "Ramulator: bubbles, address read, address written back",
        .delimiter = ' ',
        .columns = {{{kNumber, {}, 0, 1'000'000},
                     {kNumber, kAddress, 4096},
                     {kNumber, kWriteBack, 4096}}},
        .optional_columns = 1,
        .is_of_storage = false,
    },
};

template <size_t kIndex>
constexpr Format kFormatAt = {
    .name = kTables[kIndex].name,
    .about = kTables[kIndex].about,
    .is_of_storage = kTables[kIndex].is_of_storage,
    .takes = {.radix_10 = true},
    .extras = "the columns that were not read",
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return KnownTableFit(kTables[kIndex], sample);
        },
    .read =
        [](Input& input, Emitter& out) {
          return ReadKnownTable(kTables[kIndex], input, out);
        },
};

template <size_t... kIndex>
constexpr auto FormatsAt(std::index_sequence<kIndex...> /*indices*/) {
  return std::array{kFormatAt<kIndex>...};
}

constexpr auto kFormats = FormatsAt(std::make_index_sequence<kTables.size()>());

}  // namespace known_tables
}  // namespace

std::span<const Format> KnownTableFormats() { return known_tables::kFormats; }

}  // namespace pagesim
