#include "trace/native/sections.h"

#include <xxhash.h>

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/native/layout.h"

namespace pagesim::native {
namespace {

using Tag = std::array<char, 8>;

struct DirectoryRow {
  Tag tag;
  uint64_t offset;
  uint64_t length;
  uint64_t checksum;  // 0 for the references, whose blocks each have one.
};

struct Closing {
  uint64_t sections;
  uint64_t checksum;  // Of the directory.
  Tag magic;
};

constexpr size_t kAlignment = 8;

uint64_t ChecksumOf(absl::string_view bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

}  // namespace

std::string EncodeSections(absl::string_view first_tag, uint64_t first_bytes,
                           std::span<const Section> sections) {
  const size_t start = sizeof(Header) + first_bytes;
  std::string directory;
  AppendBytes(directory,
              DirectoryRow{LoadBytes<Tag>(first_tag.data()), sizeof(Header),
                           start - sizeof(Header), 0});
  std::string tail(-first_bytes % kAlignment, '\0');
  for (const auto& [tag, bytes] : sections) {
    if (bytes.empty()) continue;
    AppendBytes(directory,
                DirectoryRow{LoadBytes<Tag>(tag.data()), start + tail.size(),
                             bytes.size(), ChecksumOf(bytes)});
    tail.append(bytes).append(-bytes.size() % kAlignment, '\0');
  }
  tail += directory;
  AppendBytes(tail,
              Closing{directory.size() / sizeof(DirectoryRow),
                      ChecksumOf(directory), LoadBytes<Tag>(kMagic.data())});
  return tail;
}

absl::StatusOr<SectionReader> SectionReader::Open(absl::string_view file) {
  if (file.size() < sizeof(Header) + sizeof(Closing) ||
      !absl::EndsWith(file, kMagic))
    return Damaged(file.size(), "it is cut off, or something follows its end");
  const size_t closing_at = file.size() - sizeof(Closing);
  const auto closing = LoadBytes<Closing>(&file[closing_at]);
  if (closing.sections > (closing_at - sizeof(Header)) / sizeof(DirectoryRow))
    return Damaged(closing_at, "bad count of sections");
  SectionReader reader;
  const size_t start = closing_at - closing.sections * sizeof(DirectoryRow);
  reader.directory_at_ = start;
  if (ChecksumOf(file.substr(start, closing_at - start)) != closing.checksum)
    return Damaged(start, "the checksum of the directory does not match");
  for (size_t at = start; at < closing_at; at += sizeof(DirectoryRow)) {
    const auto row = LoadBytes<DirectoryRow>(&file[at]);
    if (row.offset > start || row.length > start - row.offset ||
        row.offset % kAlignment != 0)
      return Damaged(at, "a section does not fit the file");
    reader.untaken_.push_back(
        {file.substr(at, sizeof(Tag)), static_cast<size_t>(row.offset),
         file.substr(row.offset, row.length), row.checksum});
  }
  return reader;
}

absl::string_view SectionReader::Take(absl::string_view tag,
                                      size_t item_bytes) {
  const auto place = std::ranges::find(untaken_, tag, &Found::tag);
  if (place == untaken_.end()) return {};
  const Found found = *place;
  untaken_.erase(place);
  if (found.bytes.size() % item_bytes == 0 &&
      (tag == kReferencesTag || tag == kPacksTag ||
       ChecksumOf(found.bytes) == found.checksum))
    return found.bytes;
  status_.Update(Damaged(
      found.offset, absl::StrCat("the checksum or the length of the section ",
                                 tag, " does not match")));
  return {};
}

absl::Status SectionReader::Finish() const {
  PAGESIM_RETURN_IF_ERROR(status_);
  for (const Found& found : untaken_) {
    if (absl::ascii_isupper(static_cast<uint8_t>(found.tag[0])))
      return Error(
          "byte ", found.offset, ": the trace has a section ",
          Quoted(found.tag),
          " that this pagesim does not know; it needs a newer pagesim");
  }
  return absl::OkStatus();
}

}  // namespace pagesim::native
