#include "report/shard_file.h"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "base/status.h"
#include "base/text.h"
#include "report/record_json.h"

namespace pagesim {
namespace {

using Json = nlohmann::ordered_json;

// Lets the JSON parser read an Input. An error looks like the end to it.
class InputStreamBuffer final : public std::streambuf {
 public:
  explicit InputStreamBuffer(Input& input) : input_(input) {}

  const absl::Status& status() const { return status_; }

 private:
  int_type underflow() override {
    status_ = input_.Want(1);
    piece_ = status_.ok() ? std::string(input_.buffered()) : "";
    input_.Consume(piece_.size());
    setg(piece_.data(), piece_.data(), piece_.data() + piece_.size());
    return piece_.empty() ? traits_type::eof()
                          : traits_type::to_int_type(piece_[0]);
  }

  Input& input_;
  std::string piece_;
  absl::Status status_;
};

// The file without its results, each of which goes to `on_result` as it is
// read.
absl::StatusOr<Json> ParseInPieces(
    Input& input, absl::FunctionRef<void(const Json&)> on_result) {
  InputStreamBuffer buffer(input);
  std::istream stream(&buffer);
  bool is_in_results = false;
  try {
    Json rest = Json::parse(
        stream, [&](int depth, Json::parse_event_t event, const Json& parsed) {
          using enum Json::parse_event_t;
          if (depth == 1 && event == key) is_in_results = parsed == "results";
          if (depth != 2 || !is_in_results ||
              (event != object_end && event != array_end && event != value))
            return true;
          on_result(parsed);
          return false;
        });
    PAGESIM_RETURN_IF_ERROR(buffer.status());
    return rest;
  } catch (const Json::parse_error& error) {
    PAGESIM_RETURN_IF_ERROR(buffer.status());
    return Error("byte ", error.byte - 1,
                 error.byte > input.offset() ? ": the file is cut off"
                                             : ": this is not JSON");
  } catch (const Json::out_of_range&) {
    return Error("it holds a number that is too large");
  }
}

absl::StatusOr<Shard> ShardFrom(const Json& file) {
  if (!file.is_object() || !file.contains("schema") ||
      !file.contains("results") || !file["results"].is_array())
    return Error("this is not a result file");
  if (file["schema"] != 1)
    return Error("its schema is not 1; it needs a newer pagesim");
  if (!file.contains("shard"))
    return Error("this file is not a shard; make shards with run --shard I/N");
  const Json& header = file["shard"];
  Shard shard{CountInJson(header, "index"), CountInJson(header, "count"),
              CountInJson(header, "runs")};
  const bool has_digest =
      header.contains("grid") && header["grid"].is_string() &&
      absl::SimpleHexAtoi(header["grid"].get<std::string>(), &shard.digest);
  if (!has_digest || shard.index == 0 || shard.index > shard.count ||
      shard.runs == 0)
    return Error("its \"shard\" is damaged");
  return shard;
}

}  // namespace

absl::Status PrintShard(const Shard& shard, const RecordList& results,
                        TextSink print) {
  RowWriter writer = RowWriter::Json(absl::StrFormat(
      R"("shard":{"index":%d,"count":%d,"runs":%d,"grid":"%016x"},)",
      shard.index, shard.count, shard.runs, shard.digest));
  Record result;
  for (size_t place = 0; place < results.size; ++place) {
    results.read(place, result);
    writer.Add(result);
    PAGESIM_RETURN_IF_ERROR(writer.Drain(print));
  }
  return print(std::move(writer).Finish());
}

absl::Status ShardMerger::Add(std::string name, Input input) {
  const size_t first = results_.size();
  absl::Status of_results;
  const auto keep = [&](const Json& json) {
    if (!of_results.ok()) return;
    const absl::StatusOr<Record> result = ResultFromJson(json);
    of_results = result.ok()
                     ? results_.Put(results_.size(), *result)
                     : At(absl::StrCat("result ", results_.size() - first + 1),
                          result.status());
  };
  PAGESIM_ASSIGN_OR_RETURN(const Json rest, ParseInPieces(input, keep));
  PAGESIM_ASSIGN_OR_RETURN(const Shard shard, ShardFrom(rest));
  PAGESIM_RETURN_IF_ERROR(of_results);
  if (results_.size() - first != shard.own_runs())
    return Error("it holds ", Counted(results_.size() - first, "result"),
                 ", where this shard should have ", shard.own_runs());
  files_.push_back({std::move(name), shard, first});
  return absl::OkStatus();
}

// The files must be in order of index.
absl::Status ShardMerger::CheckComplete() const {
  const uint64_t count = files_.front().shard.count;
  for (size_t i = 0; i < std::max<uint64_t>(files_.size(), count); ++i) {
    if (i == files_.size() || files_[i].shard.index > i + 1)
      return Error("shard ", i + 1, "/", count, " is missing");
    if (files_[i].shard.index == i)
      return Error(files_[i - 1].name, " and ", files_[i].name,
                   " are both shard ", i, "/", count);
  }
  return absl::OkStatus();
}

absl::StatusOr<RecordList> ShardMerger::Finish() && {
  const Shard first = files_.front().shard;
  for (const File& file : files_) {
    const std::string both =
        absl::StrCat(files_.front().name, " and ", file.name);
    if (file.shard.count != first.count)
      return Error(both, " are of splits into ", first.count, " and ",
                   file.shard.count, " shards");
    if (file.shard.digest != first.digest || file.shard.runs != first.runs)
      return Error(both,
                   " are of different grids: their traces, flags, policy files "
                   "or versions "
                   "differ; make all the shards with one command");
  }
  std::ranges::stable_sort(files_, {},
                           [](const File& file) { return file.shard.index; });
  PAGESIM_RETURN_IF_ERROR(CheckComplete());
  PAGESIM_ASSIGN_OR_RETURN(RecordList by_file, std::move(results_).Finish());
  return RecordList{
      first.runs, [files = std::move(files_), read = std::move(by_file.read)](
                      size_t run, Record& result) {
        read(files[run % files.size()].first_result + run / files.size(),
             result);
      }};
}

}  // namespace pagesim
