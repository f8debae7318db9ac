// Where the fields of a binary record are. All are little-endian.

#ifndef PAGESIM_TRACE_RECORDS_RECORD_LAYOUT_H_
#define PAGESIM_TRACE_RECORDS_RECORD_LAYOUT_H_

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "trace/operation.h"

namespace pagesim {

struct RecordField {
  size_t offset = 0;
  size_t bytes = 0;  // 0 if the record has no such field.
  size_t count = 1;  // Of such fields in a row.

  constexpr bool exists() const { return bytes > 0; }

  [[gnu::always_inline]] uint64_t In(const char* record,
                                     size_t index = 0) const {
    uint64_t value = 0;
    std::memcpy(&value, record + offset + index * bytes, bytes);
    return value;
  }
};

// A record is a request for a page, a request for bytes, or an instruction.
struct RecordLayout {
  size_t bytes;

  RecordField page = {};
  RecordField address = {};
  uint64_t address_unit = 1;
  // In bytes: of the object beside a page, and of the access beside an address.
  RecordField size = {};
  // A record without one is a read.
  RecordField code = {};
  Operation (*meaning_of_code)(uint64_t) = nullptr;

  // An instruction gives its fetch, its loads, and then its stores. An address
  // of 0 is an unused field.
  RecordField fetch = {};
  RecordField loads = {};
  RecordField stores = {};
  // It is not used, and gets a note if it is not 0.
  RecordField address_space = {};

  // It is the same in every record.
  RecordField version = {};
  uint64_t expected_version = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDS_RECORD_LAYOUT_H_
