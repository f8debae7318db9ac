// libCacheSim's lcs: a header, and records whose layout depends on its version.
// Each id is one page.

#include <array>

#include "base/text.h"
#include "trace/format.h"
#include "trace/records/record_reader.h"

namespace pagesim {
namespace {
namespace lcs {

constexpr uint64_t kMagic = 0x123456789abcdef0;
constexpr size_t kHeaderBytes = 8192;
constexpr RecordField kFirstMagic = {0, 8};
constexpr RecordField kVersion = {8, 8};
constexpr RecordField kRequests = {24, 8};
constexpr RecordField kLastMagic = {kHeaderBytes - 8, 8};

// 0 to 2 are no operation, get and gets, and 12 is read. 15 is "invalid", which
// stands in a trace that gave none. The others change or delete the object.
Operation MeaningOf(uint64_t code) {
  return code >= 3 && code <= 14 && code != 12 ? Operation::kWrite
                                               : Operation::kRead;
}

constexpr RecordLayout kVersion1 = {
    .bytes = 24, .page = {4, 8}, .size = {12, 4}};
constexpr RecordLayout kVersion2 = {.bytes = 28,
                                    .page = {4, 8},
                                    .size = {12, 4},
                                    .code = {16, 1},
                                    .meaning_of_code = MeaningOf};
// Later versions add features of four bytes each.
template <size_t kFeatures>
constexpr RecordLayout kVersion3 = {.bytes = 36 + 4 * kFeatures,
                                    .page = {4, 8},
                                    .size = {12, 8},
                                    .code = {20, 1},
                                    .meaning_of_code = MeaningOf};

struct Version {
  size_t record_bytes;
  absl::Status (*read)(Input&, Emitter&);
};

template <const RecordLayout&... kLayouts>
constexpr std::array kVersionsOf = {
    Version{kLayouts.bytes, ReadRecords<kLayouts>}...};

constexpr auto kVersions =
    kVersionsOf<kVersion1, kVersion2, kVersion3<0>, kVersion3<1>, kVersion3<2>,
                kVersion3<4>, kVersion3<8>, kVersion3<16>>;

bool HasMagic(absl::string_view bytes) {
  return bytes.size() >= 8 && kFirstMagic.In(bytes.data()) == kMagic;
}

absl::Status Read(Input& input, Emitter& out) {
  PAGESIM_RETURN_IF_ERROR(input.Want(kHeaderBytes));
  const absl::string_view header = input.buffered();
  if (!HasMagic(header)) return Error("byte 0: this is not an lcs trace");
  if (header.size() < kHeaderBytes || kLastMagic.In(header.data()) != kMagic)
    return Error(
        "byte 0: the header is cut off, or is of an early lcs format; "
        "convert the trace to oracleGeneral with libCacheSim");
  const uint64_t number = kVersion.In(header.data());
  if (number < 1 || number > kVersions.size())
    return Error("byte 8: the trace is of lcs version ", number,
                 ", and pagesim reads 1 to ", kVersions.size());
  const uint64_t promised = kRequests.In(header.data());
  input.Consume(kHeaderBytes);
  const Version& version = kVersions[number - 1];
  PAGESIM_RETURN_IF_ERROR(version.read(input, out));
  const uint64_t found = (input.offset() - kHeaderBytes) / version.record_bytes;
  if (out.done() || found >= promised) return absl::OkStatus();
  return Error("byte ", input.offset(), ": the file is cut off after ",
               WithCommas(found), " of its ", Counted(promised, "request"),
               "; to read those, add --limit ", found);
}

}  // namespace lcs
}  // namespace

extern const Format kLcsFormat = {
    .name = "lcs",
    .about = "libCacheSim's lcs",
    .is_text = false,
    .is_of_storage = true,
    .extras = "times, object sizes and tenants",
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return lcs::HasMagic(sample.bytes) ? Fit::kCertain : Fit::kNone;
        },
    .read = lcs::Read,
};

}  // namespace pagesim
