#include "trace/save.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "trace/emitter.h"
#include "trace/io/compress.h"
#include "trace/native/native.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {
namespace {

// What `format` loses of a trace. Sets `renumber` if its own page numbers
// cannot be written.
std::vector<std::string> Losses(const Trace& trace, const Format& format,
                                bool& renumber) {
  const TraceLabels& labels = trace.labels();
  std::vector<std::string> losses;
  const auto lose = [&](absl::string_view what) {
    losses.push_back(absl::StrCat(format.name, " cannot hold ", what));
  };
  if (!format.holds.writes && trace.CountWrites() > 0)
    lose("writes: they become reads");
  if (!(format.holds.labels && format.holds.page_names) &&
      !labels.page_names.empty())
    lose("page names: pages are numbered in order of appearance");
  if (!format.holds.labels && !labels.process_names.empty()) {
    renumber = labels.process_names.size() > 1;
    lose(renumber ? "processes: pages are renumbered, so that those of "
                    "different processes stay different"
                  : "the process's name");
  }
  const auto fits = [&](const PageAddress& address) {
    return Fits(format, address.page, labels.page_size);
  };
  if (!renumber && !std::ranges::all_of(trace.pages(), fits)) {
    renumber = true;
    lose("page numbers too large for a 64-bit address: pages are renumbered");
  }
  if (!format.holds.events && labels.filter > 0)
    lose(
        "the mark of a filtered trace: its results will not be labelled as "
        "estimates");
  if (!format.holds.page_size && labels.page_size != kDefaultPageSize) {
    lose(absl::StrCat("the page size: read it with --page-size ",
                      labels.page_size));
  }
  return losses;
}

absl::Status Stream(const Trace& trace, AccessSink& sink, bool renumber,
                    Progress* progress, bool ignores_events = false) {
  ReadOptions options;
  options.progress = progress;
  options.ignores_events = ignores_events;
  TraceLabels unused;
  Emitter out(options, unused, sink);
  TraceCursor(trace).Advance(
      UINT64_MAX,
      [&](const Access& access, PageId page) {
        out.Add(renumber ? Access{VirtualPage{Index(page)}, {}, access.is_write}
                         : access);
      },
      [&](const Event& event) { out.AddEvent(event); });
  return out.Finish();
}

}  // namespace

bool Fits(const Format& format, VirtualPage page, uint64_t page_size) {
  return format.holds.unit == Unit::kPages ||
         Number(page) <= UINT64_MAX / page_size;
}

const Format* FormatNamedBy(absl::string_view path) {
  const auto squeezed = [](absl::string_view text) {
    return absl::AsciiStrToLower(absl::StrReplaceAll(text, {{"-", ""}}));
  };
  const std::string name =
      squeezed(absl::StripSuffix(WithoutArchiveSuffix(path), ".bin"));
  for (const Format* format : AllFormats()) {
    if (format->make_writer != nullptr &&
        absl::EndsWith(name, "." + squeezed(format->name)))
      return format;
  }
  return nullptr;
}

const Format& PlainestFormat(bool has_writes, bool has_labels) {
  return *FindFormat(has_labels   ? "csv"
                     : has_writes ? "memsim"
                                  : "pages")
              .value();
}

std::string AsTyped(std::span<const Access> accesses) {
  return absl::StrJoin(
      accesses, " ", [](std::string* out, const Access& access) {
        absl::StrAppend(out, Number(access.page), access.is_write ? "w" : "");
      });
}

absl::StatusOr<std::vector<std::string>> SaveTrace(const Trace& trace,
                                                   const Format& format,
                                                   ByteSink& sink,
                                                   Progress* progress) {
  if (!format.holds.events && !trace.events().empty()) {
    TraceBuilder builder;
    PAGESIM_RETURN_IF_ERROR(Stream(trace, builder, /*renumber=*/false, nullptr,
                                   /*ignores_events=*/true));
    PAGESIM_ASSIGN_OR_RETURN(const Trace plain,
                             std::move(builder).Finish(trace.labels()));
    PAGESIM_ASSIGN_OR_RETURN(std::vector<std::string> losses,
                             SaveTrace(plain, format, sink, progress));
    losses.push_back(
        absl::StrCat(format.name,
                     " cannot hold events: nothing is mapped or "
                     "freed, and every access is a reference",
                     trace.stacks().empty() ? "" : ", with no call stack"));
    return losses;
  }
  bool renumber = false;
  std::vector<std::string> losses = Losses(trace, format, renumber);
  if (!trace.stacks().empty() && format.make_writer != MakeNativeWriter)
    losses.push_back(absl::StrCat(format.name, " cannot hold call stacks"));
  if (trace.labels().from_storage && !format.is_of_storage)
    losses.push_back(absl::StrCat(
        format.name,
        " cannot say that this is a trace of a disk or a cache; to get the "
        "same times from the new file, give --first-load read"));
  if (renumber && !Fits(format, VirtualPage{trace.pages().size() - 1},
                        trace.labels().page_size)) {
    return Error(format.name, " cannot hold this many pages of this size");
  }
  if (progress != nullptr) progress->total = trace.references().size();
  std::optional<TraceLabels> as_pages;
  if ((format.holds.page_size || format.holds.events) &&
      !std::has_single_bit(trace.labels().page_size)) {
    losses.push_back(absl::StrCat(format.name,
                                  " cannot hold a page size that is no power "
                                  "of two: it keeps the pages' numbers"));
    as_pages = trace.labels();
    as_pages->page_size = kDefaultPageSize;
    as_pages->from_addresses = false;
  }
  const std::unique_ptr<TraceWriter> writer =
      format.make_writer(as_pages ? *as_pages : trace.labels(), sink);
  PAGESIM_RETURN_IF_ERROR(Stream(trace, *writer, renumber, progress));
  PAGESIM_RETURN_IF_ERROR(writer->Finish());
  PAGESIM_RETURN_IF_ERROR(sink.Commit());
  return losses;
}

}  // namespace pagesim
