#include "tests/trace/reading.h"

#include <xxhash.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "base/bytes.h"
#include "base/check.h"
#include "trace/io/compress.h"
#include "trace/save.h"

namespace pagesim {
namespace {

class ChunkedSource final : public ByteSource {
 public:
  ChunkedSource(std::string bytes, size_t chunk)
      : source_(FromString(std::move(bytes))), chunk_(chunk) {}
  absl::StatusOr<size_t> Read(std::span<char> into) override {
    return source_->Read(into.first(std::min(chunk_, into.size())));
  }

 private:
  std::unique_ptr<ByteSource> source_;
  size_t chunk_;
};

bool IsError(const std::string& result) {
  return result.starts_with("error: ");
}

}  // namespace

std::unique_ptr<ByteSource> InChunks(std::string bytes, size_t chunk) {
  return std::make_unique<ChunkedSource>(std::move(bytes), chunk);
}

ReadOptions As(const std::string& format) {
  ReadOptions options;
  options.format = format;
  return options;
}

std::string Brief(const Trace& trace) {
  const TraceLabels& labels = trace.labels();
  std::string brief;
  for (Position at = 0; at < trace.references().size(); ++at) {
    const Access access = trace.AccessAt(at);
    absl::StrAppend(&brief, at > 0 ? " " : "",
                    labels.page_names.empty()
                        ? absl::StrCat(absl::Hex(Number(access.page)))
                        : labels.page_names.at(Number(access.page)),
                    access.is_write ? "w" : "");
    if (!labels.process_names.empty())
      absl::StrAppend(&brief, "@",
                      labels.process_names.at(Index(access.process)));
  }
  return brief;
}

std::string Read(const std::string& bytes, const ReadOptions& options,
                 size_t chunk) {
  const auto loaded = LoadTrace(InChunks(bytes, chunk), options);
  return loaded.ok() ? Brief(loaded->trace)
                     : absl::StrCat("error: ", loaded.status().message());
}

std::string NotesOn(const std::string& bytes, ReadOptions options) {
  std::string notes;
  options.note = [&](const std::string& note) { notes += note + "\n"; };
  Loaded(bytes, options);
  return notes;
}

std::string Detect(const std::string& bytes) {
  const auto loaded = LoadTrace(FromString(bytes), {});
  return loaded.ok() ? loaded->format->name
                     : absl::StrCat("error: ", loaded.status().message());
}

std::string Saved(const Trace& trace, const std::string& format) {
  std::string bytes;
  StringSink sink(bytes);
  PAGESIM_CHECK(SaveTrace(trace, *FindFormat(format).value(), sink).ok());
  return bytes;
}

Trace Loaded(const std::string& bytes, const ReadOptions& options) {
  return LoadTrace(FromString(bytes), options).value().trace;
}

std::string Packed(const std::string& bytes, const std::string& suffix) {
  std::string packed;
  const auto sink =
      CompressedAsNamed(suffix, std::make_unique<StringSink>(packed));
  PAGESIM_CHECK(sink->Write(bytes).ok() && sink->Commit().ok());
  return packed;
}

// Written from docs/native-format.md, for files of one block.
namespace {

// The references must be the first section, and their checksum the second.
std::string ResealedSections(std::string bytes) {
  const auto word = [&](size_t at) { return LoadBytes<uint64_t>(&bytes[at]); };
  const auto seal = [&](size_t from, size_t length, size_t at) {
    if (from > bytes.size() || length > bytes.size() - from ||
        at > bytes.size() - 8)
      return;
    const uint64_t checksum = XXH3_64bits(&bytes[from], length);
    std::memcpy(&bytes[at], &checksum, sizeof(checksum));
  };
  const size_t closing = bytes.size() - 24;
  if (word(closing) < 2 || word(closing) > closing / 32) return bytes;
  const size_t directory = closing - 32 * word(closing);
  seal(word(directory + 8), word(directory + 16), word(directory + 32 + 8));
  for (size_t row = directory + 32; row < closing; row += 32)
    seal(word(row + 8), word(row + 16), row + 24);
  seal(directory, closing - directory, closing + 8);
  return bytes;
}

}  // namespace

std::string Resealed(std::string bytes) {
  if (bytes.size() < 16 + 64) return bytes;
  if (bytes[8] == 3) return ResealedSections(std::move(bytes));
  const size_t trailer = bytes.size() - 64;
  const auto references = LoadBytes<uint64_t>(&bytes[trailer]);
  if (references > trailer || 16 + 4 * references + 12 > trailer) return bytes;
  const auto seal = [&](size_t from, size_t to, size_t at) {
    const uint64_t checksum = XXH3_64bits(&bytes[from], to - from);
    std::memcpy(&bytes[at], &checksum, sizeof(checksum));
  };
  const size_t end = 16 + 4 * references;
  seal(16, end, (end + 7) / 8 * 8);
  seal(end, trailer + 48, trailer + 48);
  return bytes;
}

std::string Inconsistency(const std::string& bytes, const ReadOptions& given) {
  ReadOptions options = given;
  options.limit = std::min<uint64_t>(given.limit, 5000);
  const auto loaded = LoadTrace(FromString(bytes), options);
  if (!loaded.ok() && loaded.status().message().empty())
    return "an error with no message";
  const std::string whole = loaded.ok() ? Brief(loaded->trace) : "error: ";
  const auto differs = [&](const std::string& other) {
    return loaded.ok() ? other != whole : !IsError(other);
  };
  if (differs(Read(bytes, options, 1 + bytes.size() % 7)))
    return "it depends on where the reads fall";

  // A space at each line's end keeps every line off the quick path. A file that
  // starts like a bzip2 or ar archive is left out, as a space could hide that.
  const bool is_plain = std::ranges::all_of(bytes, [](char c) {
    return (c >= ' ' && c < 0x7f) || c == '\n' || c == '\t';
  });
  if (is_plain && !options.format.empty() &&
      FindFormat(options.format).value()->is_text &&
      !absl::StartsWith(bytes, "BZh") &&
      !absl::StartsWith(bytes, "!<arch>\n") &&
      differs(
          Read(absl::StrReplaceAll(bytes, {{"\n", " \n"}}) + " ", options))) {
    return "the quick and the careful path differ";
  }
  if (!loaded.ok()) return "";
  if (differs(Read(Saved(loaded->trace, "native"))))
    return "native does not keep it";
  return "";
}

}  // namespace pagesim
