// The file of `run --journal`, to which each result is added as it completes.
// Every line is an object of JSON. Each trace of the grid starts with
//
//     {"journal":1,"part":1,"runs":24,"grid":"DIGEST"}
//
// and each result is a record that begins with "run", its place in the grid.

#ifndef PAGESIM_REPORT_JOURNAL_H_
#define PAGESIM_REPORT_JOURNAL_H_

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/descriptor.h"
#include "report/record.h"
#include "report/record_store.h"

namespace pagesim {

// Its errors name the file.
class Journal {
 public:
  // Creates the file if need be, locks it, and puts its results in `results`.
  // They must not be used before BeginTrace has vouched for them.
  static absl::StatusOr<Journal> Open(const std::string& path,
                                      RecordStore& results);

  // Comes before the results of each trace. It refuses a journal whose digest
  // for that trace is another.
  absl::Status BeginTrace(const std::string& name, uint64_t runs,
                          uint64_t digest);
  // Comes after the last trace.
  absl::Status CheckAllBegun() const;

  absl::Status Add(size_t place, Record result);

 private:
  struct Heading {
    uint64_t runs;
    std::string digest;
  };

  Journal(std::string path, Descriptor file)
      : path_(std::move(path)), file_(std::move(file)) {}

  absl::Status ReadAll(RecordStore& results);
  absl::Status ReadHeading(const nlohmann::ordered_json& json);
  absl::Status ReadLine(absl::string_view line, RecordStore& results);
  absl::Status WriteLine(const Record& record);

  std::string path_;
  Descriptor file_;
  std::vector<Heading> headings_;  // Those that it was opened with.
  uint64_t runs_ = 0;              // Under those headings.
  size_t traces_begun_ = 0;
  uint64_t whole_bytes_ = 0;  // Of the lines that have their end.
  bool is_cut_off_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPORT_JOURNAL_H_
