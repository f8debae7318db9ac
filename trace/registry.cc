// Every format. Each is defined in formats/.

#include <vector>

#include "trace/format.h"
#include "trace/tables/known_tables.h"

namespace pagesim {

#define PAGESIM_FORMATS(ENTRY) \
  ENTRY(kPagesFormat)          \
  ENTRY(kAddressesFormat)      \
  ENTRY(kMemsimFormat)         \
  ENTRY(kLoadStoreFormat)      \
  ENTRY(kLackeyFormat)         \
  ENTRY(kDinFormat)            \
  ENTRY(kPinatraceFormat)      \
  ENTRY(kCsvFormat)            \
  ENTRY(kOracleGeneralFormat)  \
  ENTRY(kChampsimFormat)       \
  ENTRY(kNativeFormat)         \
  ENTRY(kLcsFormat)            \
  ENTRY(kVscsiFormat)          \
  ENTRY(kByuFormat)            \
  ENTRY(kCloudsuiteFormat)     \
  ENTRY(kDrcachesimFormat)     \
  ENTRY(kBlkparseFormat)       \
  ENTRY(kNyuFormat)            \
  ENTRY(kCs2200Format)         \
  ENTRY(kFtraceFormat)         \
  ENTRY(kEventsFormat)         \
  ENTRY(kMatchFormat)          \
  ENTRY(kJsonLinesFormat)      \
  ENTRY(kMooncakeFormat)

#define PAGESIM_DECLARE(format) extern const Format format;
PAGESIM_FORMATS(PAGESIM_DECLARE)

std::span<const Format* const> AllFormats() {
#define PAGESIM_LIST(format) &(format),
  static const std::vector<const Format*> formats = [] {
    std::vector<const Format*> all = {PAGESIM_FORMATS(PAGESIM_LIST)};
    for (const Format& format : KnownTableFormats()) all.push_back(&format);
    return all;
  }();
  return formats;
}

}  // namespace pagesim
