#include "cli/save_flags.h"

#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "base/quantity.h"
#include "cli/console.h"
#include "host/output_file.h"
#include "trace/io/compress.h"
#include "trace/lru_filter.h"
#include "trace/save.h"

namespace pagesim {
namespace {

class NamedSink final : public ByteSink {
 public:
  NamedSink(std::string name, std::unique_ptr<ByteSink> sink)
      : name_(std::move(name)), sink_(std::move(sink)) {}

  absl::Status Write(absl::string_view bytes) override {
    return At(name_, sink_->Write(bytes));
  }
  absl::Status Commit() override { return At(name_, sink_->Commit()); }

 private:
  std::string name_;
  std::unique_ptr<ByteSink> sink_;
};

absl::StatusOr<const Format*> ParseWritableFormat(absl::string_view name) {
  PAGESIM_ASSIGN_OR_RETURN(const Format* format, FindFormat(name));
  if (format->make_writer == nullptr)
    return Error(format->name, " can be read, but not written");
  return format;
}

}  // namespace

Flag SaveFlags::path_flag(const char* help) {
  Flag flag = path_flag("out", help);
  flag.letter = 'o';
  return flag;
}

Flag SaveFlags::path_flag(const char* name, const char* help) {
  return {name, "FILE",
          absl::StrCat(help,
                       "; a name that ends in .gz, .xz or .zst is compressed"),
          SetText(path_)};
}

Flag SaveFlags::format_flag() {
  std::vector<const char*> names;
  for (const Format* format : AllFormats()) {
    if (format->make_writer != nullptr) names.push_back(format->name);
  }
  return {"to", "FORMAT",
          absl::StrCat(absl::StrJoin(names, ", "),
                       " (default: as the file's name ends, such as .csv; else "
                       "native, or text for standard output)"),
          SetParsed(format_, ParseWritableFormat)};
}

const Format& SaveFlags::ChooseFormat(bool has_writes, bool has_labels) const {
  if (const Format* format =
          format_ != nullptr ? format_ : FormatNamedBy(path_))
    return *format;
  const bool is_text =
      is_standard_output() ||
      absl::EndsWithIgnoreCase(WithoutArchiveSuffix(path_), ".txt");
  return is_text ? PlainestFormat(has_writes, has_labels)
                 : *FindFormat("native").value();
}

absl::Status SaveFlags::CheckSpares(const std::string& input) const {
  if (!WouldOverwrite(is_standard_output() ? "-" : path_, input))
    return absl::OkStatus();
  return Error(is_standard_output() ? "standard output" : path_,
               ": this is also an input; write to another file");
}

absl::Status SaveFlags::CheckSuits(const Format& format) const {
  if (format.is_text || !is_standard_output() || !IsTerminalOutput())
    return absl::OkStatus();
  return Error(format.name,
               " is binary, and standard output is a terminal; use -o FILE");
}

absl::Status SaveFlags::Save(const Trace& trace) const {
  const TraceLabels& labels = trace.labels();
  const Format& format =
      ChooseFormat(trace.CountWrites() > 0,
                   !labels.page_names.empty() || !labels.process_names.empty());
  PAGESIM_RETURN_IF_ERROR(CheckSuits(format));
  PAGESIM_ASSIGN_OR_RETURN(const auto sink, Create());
  ProgressLine line("writing", /*shown=*/!is_standard_output());
  PAGESIM_ASSIGN_OR_RETURN(const auto losses,
                           SaveTrace(trace, format, *sink, line.progress()));
  for (const std::string& loss : losses) Say(loss);
  Announce(format.holds.events ? trace.references().size()
                               : line.progress()->done.load(),
           format);
  return absl::OkStatus();
}

absl::Status SaveFlags::SaveWithCosts(std::span<const Access> accesses,
                                      std::span<const double> costs) const {
  const Format& csv = *FindFormat("csv").value();
  const Format* named = format_ != nullptr ? format_ : FormatNamedBy(path_);
  if (named != nullptr && named != &csv)
    return Error(named->name, " cannot hold costs; csv can");
  std::string text = "page,cost\n";
  for (const Access& access : accesses)
    absl::StrAppend(&text, Number(access.page), ",", costs[Number(access.page)],
                    "\n");
  PAGESIM_ASSIGN_OR_RETURN(const auto sink, Create());
  PAGESIM_RETURN_IF_ERROR(sink->Write(text));
  PAGESIM_RETURN_IF_ERROR(sink->Commit());
  Announce(accesses.size(), csv);
  return absl::OkStatus();
}

void SaveFlags::Announce(uint64_t references, const Format& format) const {
  if (!is_standard_output())
    Say(absl::StrCat(path_, ": wrote ", Counted(references, "reference"),
                     " as ", format.name));
}

absl::StatusOr<std::unique_ptr<ByteSink>> SaveFlags::Create() const {
  const std::string name = is_standard_output() ? "standard output" : path_;
  auto file = CreateFile(is_standard_output() ? "-" : path_);
  if (!file.ok()) return At(name, file.status());
  return std::make_unique<NamedSink>(
      name, CompressedAsNamed(path_, *std::move(file)));
}

Flag FilterFlag(uint64_t& pages) {
  return {"filter", "N",
          "keep only the references that miss in an LRU of N pages, such as "
          "64; results from such a trace are estimates",
          SetParsed(pages, CountIn(1, LruFilter::kMostPages))};
}

}  // namespace pagesim
