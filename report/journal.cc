#include "report/journal.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "analysis/grid.h"
#include "base/status.h"
#include "base/text.h"
#include "host/input.h"
#include "report/record_json.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

constexpr absl::string_view kJournalStart = R"({"journal":)";

// JSON cannot hold a name that is not UTF-8, and a resumed grid must print it.
void ChangeTexts(Record& record, std::string (*change)(absl::string_view)) {
  for (Field& field : record) {
    if (auto* text = std::get_if<std::string>(&field.value))
      *text = change(*text);
    if (auto* parts = std::get_if<std::vector<Record>>(&field.value)) {
      for (Record& part : *parts) ChangeTexts(part, change);
    }
  }
}

}  // namespace

absl::StatusOr<Journal> Journal::Open(const std::string& path,
                                      RecordStore& results) {
  constexpr mode_t kNewFileMode = 0666;
  Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC,
                       kNewFileMode));
  struct stat status{};
  if (!file.is_open() || fstat(file.get(), &status) != 0)
    return At(path, SystemError("cannot open"));
  if (!S_ISREG(status.st_mode))
    return Error(path,
                 ": a journal is read back, so it must be an ordinary file");
  // A file system without locks is still usable.
  if (flock(file.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    return Error(path,
                 ": another pagesim is using this journal; wait for it, or "
                 "name another file");
  Journal journal(path, std::move(file));
  PAGESIM_RETURN_IF_ERROR(At(path, journal.ReadAll(results)));
  return journal;
}

absl::Status Journal::ReadAll(RecordStore& results) {
  Input input(PartOfFile(file_.get(), 0, BytesOfFile(file_.get())));
  PAGESIM_RETURN_IF_ERROR(input.Want(kJournalStart.size()));
  if (!absl::StartsWith(kJournalStart,
                        input.buffered().substr(0, kJournalStart.size())))
    return Error("this file exists, and is not a journal; name another");
  for (uint64_t number = 1;;) {
    const size_t end = input.buffered().find('\n');
    if (end != absl::string_view::npos) {
      PAGESIM_RETURN_IF_ERROR(
          At(absl::StrCat("line ", number++),
             ReadLine(input.buffered().substr(0, end), results)));
      input.Consume(end + 1);
    } else if (input.source_ended()) {
      break;
    } else {
      PAGESIM_RETURN_IF_ERROR(input.Want(2 * input.buffered().size() + 1));
    }
  }
  whole_bytes_ = input.offset();
  is_cut_off_ = !input.buffered().empty();
  return absl::OkStatus();
}

absl::Status Journal::ReadHeading(const nlohmann::ordered_json& json) {
  if (CountInJson(json, "journal") > 1)
    return Error("its version is not 1; it needs a newer pagesim");
  const uint64_t runs = CountInJson(json, "runs");
  // A list that is left out of a grid can stand for a few runs.
  if (!json.contains("grid") || !json["grid"].is_string() ||
      runs > 16 * Grid::kMostRuns)
    return Error(
        "this heading is damaged; delete it and all the lines after it");
  if (CountInJson(json, "part") != headings_.size() + 1)
    return Error(
        "this heading is of another journal; delete it and all the lines after "
        "it");
  headings_.push_back({runs, json["grid"].get<std::string>()});
  runs_ += runs;
  return absl::OkStatus();
}

absl::Status Journal::ReadLine(absl::string_view line, RecordStore& results) {
  auto json =
      nlohmann::ordered_json::parse(line, nullptr, /*allow_exceptions=*/false);
  if (absl::StartsWith(line, kJournalStart)) return ReadHeading(json);
  const uint64_t run = CountInJson(json, "run");
  if (run > 0) json.erase("run");
  absl::StatusOr<Record> result = ResultFromJson(json);
  if (run == 0 || run > runs_ || !result.ok())
    return Error(
        "it is damaged; if you delete the line, its run is made again");
  ChangeTexts(*result, Unescaped);
  return results.Put(run - 1, *result);
}

absl::Status Journal::BeginTrace(const std::string& name, uint64_t runs,
                                 uint64_t digest) {
  const std::string text = absl::StrFormat("%016x", digest);
  const size_t index = traces_begun_++;
  if (index >= headings_.size())
    return WriteLine({{"journal", uint64_t{1}},
                      {"part", uint64_t{index + 1}},
                      {"runs", runs},
                      {"grid", text}});
  if (headings_[index].runs == runs && headings_[index].digest == text)
    return absl::OkStatus();
  // The first digest has vouched for all but the content of later traces.
  if (index > 0)
    return Error(path_, ": this journal is of another grid: ", name,
                 " has changed; to keep the earlier results, delete the line "
                 "with \"part\":",
                 index + 1, " and all after it");
  return Error(
      path_,
      ": this journal is of another grid: its traces, flags, policy files or "
      "version differ; name another file, or delete it to start again");
}

absl::Status Journal::CheckAllBegun() const {
  if (traces_begun_ >= headings_.size()) return absl::OkStatus();
  return Error(path_,
               ": this journal has more traces than the grid; delete the line "
               "with \"part\":",
               traces_begun_ + 1, " and all after it");
}

absl::Status Journal::Add(size_t place, Record result) {
  ChangeTexts(result, Escaped);
  result.insert(result.begin(), {"run", uint64_t{place + 1}});
  return WriteLine(result);
}

// A cut line is dropped only now, so a journal that is refused stays as it was.
// After a write has failed, the same keeps the next line from joining its
// stump.
absl::Status Journal::WriteLine(const Record& record) {
  std::string line;
  AppendJson(line, record);
  line += '\n';
  is_cut_off_ =
      (is_cut_off_ &&
       ftruncate(file_.get(), static_cast<off_t>(whole_bytes_)) != 0) ||
      !WriteAll(file_.get(), line);
  if (is_cut_off_) return At(path_, SystemError("cannot write"));
  whole_bytes_ += line.size();
  return absl::OkStatus();
}

}  // namespace pagesim
