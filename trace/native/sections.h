// Version 3 of the native format is a list of tagged sections. A directory at
// the end says where each one is, so that a trace can be written as a stream,
// and a reader can skip what it does not know.

#ifndef PAGESIM_TRACE_NATIVE_SECTIONS_H_
#define PAGESIM_TRACE_NATIVE_SECTIONS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/bytes.h"

namespace pagesim::native {

// A tag has eight characters. A reader must know those that start with a
// capital, and may skip the others.
inline constexpr absl::string_view kReferencesTag = "REFERENC";
inline constexpr absl::string_view kPacksTag = "REFPACKS";

struct Section {
  absl::string_view tag;
  std::string bytes;
};

// All that follows a file's first section, which has one of the two tags above.
std::string EncodeSections(absl::string_view first_tag, uint64_t first_bytes,
                           std::span<const Section> sections);

// Finds a file's sections, and checks each one that it is asked for.
class SectionReader {
 public:
  static absl::StatusOr<SectionReader> Open(absl::string_view file);

  // A section that is missing is empty. So is one that is damaged, and Finish
  // then says so.
  absl::string_view Take(absl::string_view tag, size_t item_bytes = 1);
  template <typename Item>
  std::span<const Item> TakeItems(absl::string_view tag) {
    return BytesAs<Item>(Take(tag, sizeof(Item)));
  }

  // It also fails if a section that must be known has not been taken.
  absl::Status Finish() const;

  size_t directory_at() const { return directory_at_; }

 private:
  struct Found {
    absl::string_view tag;
    size_t offset;
    absl::string_view bytes;
    uint64_t checksum;
  };

  std::vector<Found> untaken_;
  size_t directory_at_ = 0;
  absl::Status status_;
};

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_SECTIONS_H_
