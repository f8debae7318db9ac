// Keeps the results of a grid until all are there. Nothing can be printed
// sooner: a row's ratio needs the row of opt, a CSV's first line needs every
// key, and a grid that fails prints nothing. The records are packed, and past a
// few megabytes they go to a temporary file.

#ifndef PAGESIM_REPORT_RECORD_STORE_H_
#define PAGESIM_REPORT_RECORD_STORE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "report/record.h"
#include "trace/spill_buffer.h"

namespace pagesim {

class RecordStore {
 public:
  // Records may come in any order.
  absl::Status Put(size_t place, const Record& record);
  bool Has(size_t place) const {
    return place < offsets_.size() && offsets_[place] != kAbsent;
  }

  // One more than the last place.
  size_t size() const { return offsets_.size(); }

  // Every place must have its record.
  absl::StatusOr<RecordList> Finish() &&;

 private:
  static constexpr uint64_t kAbsent = UINT64_MAX;
  static constexpr size_t kMemoryBytes = size_t{16} << 20;

  void Pack(const Record& record, std::string& bytes);

  SpillBuffer bytes_{kMemoryBytes};
  uint64_t end_ = 0;
  std::vector<uint64_t> offsets_;  // By place.
  // A packed field names its key by its place in this list.
  std::vector<std::string> keys_;
  absl::flat_hash_map<std::string, uint64_t> number_of_key_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPORT_RECORD_STORE_H_
