#include "report/record_store.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

#include "base/check.h"
#include "base/status.h"

namespace pagesim {
namespace {

// In the order of the alternatives of Field::value.
enum class PackedKind : uint8_t { kCount, kNumber, kFlag, kText, kList };

// Seven bits a byte, the lowest first.
void PackCount(uint64_t count, std::string& bytes) {
  for (; count >= 0x80; count >>= 7) bytes += static_cast<char>(count | 0x80);
  bytes += static_cast<char>(count);
}

class Unpacker {
 public:
  Unpacker(Mapping bytes, std::vector<uint64_t> offsets,
           std::vector<std::string> keys)
      : bytes_(std::move(bytes)),
        offsets_(std::move(offsets)),
        keys_(std::move(keys)) {}

  void Read(size_t place, Record& record) {
    constexpr size_t kReadsKept = 1 << 17;
    if (++reads_ % kReadsKept == 0) bytes_.ReleaseMemory();
    next_ = bytes_.data() + offsets_[place];
    Unpack(record);
  }

 private:
  uint64_t Count() {
    uint64_t count = 0;
    for (int shift = 0;; shift += 7) {
      const auto byte = static_cast<uint8_t>(*next_++);
      count |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return count;
    }
  }

  void Unpack(Record& record) {
    record.resize(Count(), Field("", false));
    for (Field& field : record) {
      if (const std::string& key = keys_[Count()]; field.key != key)
        field.key = key;
      const auto kind = static_cast<PackedKind>(Count());
      const uint64_t count = Count();
      switch (kind) {
        case PackedKind::kCount:
          field.value = count;
          break;
        case PackedKind::kNumber:
          field.value = std::bit_cast<double>(count);
          break;
        case PackedKind::kFlag:
          field.value = count != 0;
          break;
        case PackedKind::kText:
          field.value = std::string(std::exchange(next_, next_ + count), count);
          break;
        case PackedKind::kList:
          for (Record& part : field.value.emplace<std::vector<Record>>(count))
            Unpack(part);
          break;
      }
    }
  }

  Mapping bytes_;
  std::vector<uint64_t> offsets_;
  std::vector<std::string> keys_;
  const char* next_ = nullptr;
  size_t reads_ = 0;
};

}  // namespace

// Each field is its key, its kind and a count. That is its value, or the length
// of what follows.
void RecordStore::Pack(const Record& record, std::string& bytes) {
  PackCount(record.size(), bytes);
  for (const Field& field : record) {
    const auto [entry, is_new] =
        number_of_key_.try_emplace(field.key, keys_.size());
    if (is_new) keys_.push_back(field.key);
    PackCount(entry->second, bytes);
    PackCount(field.value.index(), bytes);
    if (const auto* count = std::get_if<uint64_t>(&field.value)) {
      PackCount(*count, bytes);
    } else if (const auto* number = std::get_if<double>(&field.value)) {
      PackCount(std::bit_cast<uint64_t>(*number), bytes);
    } else if (const auto* flag = std::get_if<bool>(&field.value)) {
      PackCount(*flag ? 1 : 0, bytes);
    } else if (const auto* text = std::get_if<std::string>(&field.value)) {
      PackCount(text->size(), bytes);
      bytes += *text;
    } else {
      const auto& parts = std::get<std::vector<Record>>(field.value);
      PackCount(parts.size(), bytes);
      for (const Record& part : parts) Pack(part, bytes);
    }
  }
}

absl::Status RecordStore::Put(size_t place, const Record& record) {
  std::string bytes;
  Pack(record, bytes);
  if (place >= offsets_.size()) offsets_.resize(place + 1, kAbsent);
  offsets_[place] = std::exchange(end_, end_ + bytes.size());
  return bytes_.Append(bytes);
}

absl::StatusOr<RecordList> RecordStore::Finish() && {
  const size_t size = offsets_.size();
  if (size == 0) return RecordList();
  PAGESIM_CHECK(std::ranges::count(offsets_, kAbsent) == 0);
  PAGESIM_ASSIGN_OR_RETURN(Mapping bytes, std::move(bytes_).Finish());
  auto unpacker = std::make_shared<Unpacker>(
      std::move(bytes), std::move(offsets_), std::move(keys_));
  return RecordList{size, [unpacker](size_t place, Record& record) {
                      unpacker->Read(place, record);
                    }};
}

}  // namespace pagesim
