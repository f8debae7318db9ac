// The results of one shard as JSON, and the way back to those of the whole
// grid.

#ifndef PAGESIM_REPORT_SHARD_FILE_H_
#define PAGESIM_REPORT_SHARD_FILE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/shard.h"
#include "host/input.h"
#include "report/record.h"
#include "report/record_store.h"
#include "report/row_writer.h"

namespace pagesim {

absl::Status PrintShard(const Shard& shard, const RecordList& results,
                        TextSink print);

class ShardMerger {
 public:
  // Reads one shard's file. `name` is for the messages of Finish.
  absl::Status Add(std::string name, Input input);

  // Refuses a shard that is missing, repeated or of another grid.
  absl::StatusOr<RecordList> Finish() &&;

 private:
  struct File {
    std::string name;
    Shard shard;
    size_t first_result;  // In `results_`.
  };

  absl::Status CheckComplete() const;

  std::vector<File> files_;
  RecordStore results_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPORT_SHARD_FILE_H_
