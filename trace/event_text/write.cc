#include <algorithm>
#include <bit>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "base/text.h"
#include "trace/event_text/event_text.h"
#include "trace/event_text/verbs.h"
#include "trace/text/tokens.h"

namespace pagesim::event_text {
namespace {

// A name as one word, from which Unescaped gives it back.
std::string AsWord(const std::string& name) {
  std::string scratch;
  const bool is_plain_text =
      Printable(name) == name && Tidied(name, scratch) == name;
  std::string word;
  for (const char character : name) {
    const auto byte = static_cast<uint8_t>(character);
    if (absl::ascii_isalnum(byte) || absl::StrContains("._-+:/~=", character) ||
        (byte >= 0x80 && is_plain_text)) {
      word += character;
    } else {
      absl::StrAppendFormat(&word, "\\x%02x", byte);
    }
  }
  return word.empty() ? "unnamed" : word;
}

class StatementWriter final : public TraceWriter {
 public:
  StatementWriter(const TraceLabels& labels, ByteSink& sink)
      : labels_(labels),
        sink_(sink),
        page_shift_(labels.from_addresses ? std::countr_zero(labels.page_size)
                                          : 0),
        text_(absl::StrCat(kHeading, "\n")) {
    if (labels.from_addresses) text_ += "@addresses\n";
    if (labels.filter > 0)
      absl::StrAppend(&text_, "@filter ", labels.filter, "\n");
    for (uint32_t file = 1; file <= labels.file_pages.size(); ++file) {
      text_ += "@size";
      AddFile(FileId{file});
      absl::StrAppend(&text_, " ", labels.file_pages[file - 1] << page_shift_,
                      "\n");
    }
    if (labels.has_failed) text_ += "@failed\n";
    for (const std::string& warning : labels.warnings)
      absl::StrAppend(&text_, "@note ",
                      absl::StrReplaceAll(Escaped(warning), {{"#", "\\x23"}}),
                      "\n");
  }

  absl::Status Consume(std::span<const Access> accesses) override {
    for (const Access& access : accesses) {
      const PageAddress address = access.address();
      const AccessVerb& verb =
          *std::ranges::find_if(kAccessVerbs, [&](const AccessVerb& one) {
            return one.takes_file == access.is_call() &&
                   one.is_write == access.is_write &&
                   one.overwrites == (access.is_write && access.overwrites());
          });
      StartLine(access.process, verb.word, /*lays_out_memory=*/false);
      if (access.is_call()) AddFile(address.file);
      absl::StrAppend(&text_, " ", Place(Number(address.page) << page_shift_),
                      "\n");
    }
    return Finish();
  }

  absl::Status Apply(const Event& event) override {
    has_events_ = true;
    const EventVerb& verb =
        *std::ranges::find_if(kEventVerbs, [&](const EventVerb& one) {
          return one.kind == event.kind && one.takes_file == event.is_on_file();
        });
    StartLine(event.process, verb.word, LaysOutMemory(event.kind));
    if (verb.takes_file) AddFile(event.file);
    if (verb.takes_range) AddRange(event);
    AddOwnWords(event);
    text_ += "\n";
    return absl::OkStatus();
  }

  absl::Status Finish() override {
    const absl::Status status = sink_.Write(text_);
    text_.clear();
    return status;
  }

 private:
  std::string Place(uint64_t number) const {
    return labels_.from_addresses ? absl::StrCat("0x", absl::Hex(number))
                                  : absl::StrCat(number);
  }

  // Returns whether this is the first time.
  bool Introduce(ProcessId process) {
    const size_t index = Index(process);
    if (index >= words_.size()) words_.resize(index + 1);
    if (!words_[index].empty()) return false;
    words_[index] = labels_.process_names.empty()
                        ? "program"
                        : AsWord(labels_.process_names[index]);
    return true;
  }

  void StartLine(ProcessId process, const char* verb, bool lays_out_memory) {
    // A reader would give this process memory that it does not have.
    if (Introduce(process) && has_events_ && !lays_out_memory)
      absl::StrAppend(&text_, words_[Index(process)], " unmap all\n");
    absl::StrAppend(&text_, words_[Index(process)], " ", verb);
  }

  void AddFile(FileId file) {
    absl::StrAppend(&text_, " ", AsWord(labels_.file_names[Index(file) - 1]));
  }

  void AddRange(const Event& event) {
    if (event.first == 0 && event.last == UINT64_MAX) {
      text_ += " all";
    } else {
      absl::StrAppend(&text_, " ", Place(event.first), "-", Place(event.last));
    }
  }

  void AddOwnWords(const Event& event) {
    if (event.kind == Event::Kind::kProtect) {
      text_ += event.is_writable ? " writable" : " read-only";
      if (event.is_executable) text_ += " code";
    } else if (event.kind == Event::Kind::kAdvise) {
      absl::StrAppend(&text_, " ", kAdvice[event.to]);
    } else if (event.kind == Event::Kind::kMove) {
      absl::StrAppend(&text_, " to ", Place(event.to));
    } else if (event.kind == Event::Kind::kFork) {
      Introduce(event.child());
      absl::StrAppend(&text_, " ", words_[Index(event.child())]);
    } else if (event.kind == Event::Kind::kMap) {
      AddKindOfRegion(event);
    }
  }

  void AddKindOfRegion(const Event& event) {
    if (!event.is_writable) text_ += " read-only";
    if (event.is_executable) text_ += " code";
    if (event.is_stack) text_ += " stack";
    if (event.is_heap) text_ += " heap";
    if (event.shuns_huge_pages) text_ += " no-huge-pages";
    const bool is_shared = event.backing == Backing::kFile;
    if (event.file != kNoFile) {
      text_ += is_shared ? " shared" : " private";
      AddFile(event.file);
      absl::StrAppend(&text_, " ", Place(event.to));
    } else if (event.backing != Backing::kAnonymous) {
      text_ += is_shared ? " own-file" : " own-private-file";
    } else if (event.reads_zeros) {
      text_ += " zero-page";
    }
  }

  const TraceLabels& labels_;
  ByteSink& sink_;
  int page_shift_;
  std::string text_;                // What is still to be written.
  std::vector<std::string> words_;  // By ProcessId, once it has had a line.
  bool has_events_ = false;
};

}  // namespace

std::unique_ptr<TraceWriter> MakeWriter(const TraceLabels& labels,
                                        ByteSink& sink) {
  return std::make_unique<StatementWriter>(labels, sink);
}

}  // namespace pagesim::event_text
