#include "experiment/run_job.h"

#include <gmock/gmock.h>

#include "base/status.h"
#include "report/result_output.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

struct Notebook : Audience {
  void Say(absl::string_view note) override {
    absl::StrAppend(&notes, note, "\n");
  }
  void CountFinishedRuns(uint64_t runs) override { finished += runs; }

  std::string notes;
  uint64_t finished = 0;
};

using Settings = std::vector<std::pair<const char*, const char*>>;

// The records of Belady's string.
absl::StatusOr<std::string> CsvFor(Settings settings, Audience& audience) {
  settings.emplace_back("refs", "1 2 3 4 1 2 5 1 2 3 4 5");
  RunJob job(audience);
  const Flags flags = job.flags();
  for (const auto& [name, value] : settings) {
    PAGESIM_ASSIGN_OR_RETURN(const Flag* flag, FindFlag(flags, name));
    PAGESIM_RETURN_IF_ERROR(Apply(*flag, value, audience));
  }
  PAGESIM_RETURN_IF_ERROR(job.Settle({}));
  PAGESIM_ASSIGN_OR_RETURN(const RecordList records, job.Run());
  audience.SayWhatHadNoEffect();
  std::string csv;
  PAGESIM_RETURN_IF_ERROR(
      PrintResults(records, OutputForm::kCsv, [&](absl::string_view text) {
        absl::StrAppend(&csv, text);
        return absl::OkStatus();
      }));
  return csv;
}

std::vector<std::string> FaultsIn(const std::string& csv) {
  std::vector<std::string> faults;
  std::optional<size_t> column;
  for (const absl::string_view line :
       absl::StrSplit(csv, '\n', absl::SkipEmpty())) {
    const std::vector<std::string> cells = absl::StrSplit(line, ',');
    if (column) {
      faults.push_back(cells.at(*column));
    } else {
      column = std::ranges::find(cells, "faults") - cells.begin();
    }
  }
  return faults;
}

TEST(RunJob, GoesFromNamedSettingsToRecordsWithNoCommandLine) {
  Notebook notebook;
  EXPECT_THAT(
      FaultsIn(CsvFor({{"policy", "fifo"}, {"frames", "3,4"}, {"seed", "7"}},
                      notebook)
                   .value()),
      testing::ElementsAre("9", "10"));
  EXPECT_EQ(notebook.finished, 2U);
  EXPECT_THAT(notebook.notes, HasSubstr("--seed has no effect"));

  // A job knows nothing of the one before.
  Notebook next;
  ASSERT_TRUE(
      CsvFor({{"policy", "greedy-lru"}, {"frames", "3"}, {"reorder", "2"}},
             next)
          .ok());
  EXPECT_THAT(next.notes, testing::Not(HasSubstr("--seed")));
}

TEST(RunJob, NamesASettingThatIsWrong) {
  Notebook notebook;
  EXPECT_THAT(
      std::string(CsvFor({{"frame", "3"}}, notebook).status().message()),
      HasSubstr("--frames"));
  EXPECT_THAT(
      std::string(CsvFor({{"frames", "x"}}, notebook).status().message()),
      testing::StartsWith("--frames: "));
}

}  // namespace
}  // namespace pagesim
