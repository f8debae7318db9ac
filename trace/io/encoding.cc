#include "trace/io/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/status.h"
#include "host/whole_file.h"

namespace pagesim {
namespace {

constexpr size_t kBytesExamined = 4096;

bool IsControl(unsigned code) {
  return code < ' ' && !absl::ascii_isspace(static_cast<unsigned char>(code));
}

// With a byte-order mark any text will do. Without one it must be nearly all
// ASCII, or binary records would pass.
bool LooksLikeUtf16(absl::string_view bytes, bool big_endian) {
  size_t units = 0;
  size_t ascii = 0;
  bool marked = false;
  for (; units < bytes.size() / 2; ++units) {
    const unsigned high =
        static_cast<uint8_t>(bytes[2 * units + (big_endian ? 0 : 1)]);
    const unsigned code =
        high << 8 |
        static_cast<uint8_t>(bytes[2 * units + (big_endian ? 1 : 0)]);
    if (IsControl(code)) return false;
    marked = marked || (units == 0 && code == 0xfeff);
    ascii += code < 0x80 ? 1 : 0;
  }
  return marked || (units > 0 && ascii * 4 >= units * 3);
}

class Utf16Source final : public ByteSource {
 public:
  Utf16Source(iconv_t converter, Input input)
      : converter_(converter), input_(std::move(input)) {}
  Utf16Source(const Utf16Source&) = delete;
  Utf16Source& operator=(const Utf16Source&) = delete;
  ~Utf16Source() override { iconv_close(converter_); }

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    constexpr size_t kLongestCharacter = 4;
    PAGESIM_RETURN_IF_ERROR(input_.Want(kLongestCharacter));
    const absl::string_view bytes = input_.buffered();
    if (bytes.empty()) return 0;
    char* from = const_cast<char*>(bytes.data());  // iconv only reads it.
    size_t unread = bytes.size();
    char* to = into.data();
    size_t room = into.size();
    iconv(converter_, &from, &unread, &to, &room);
    input_.Consume(bytes.size() - unread);
    if (room < into.size()) return into.size() - room;
    return Error("byte ", input_.offset(), ": the UTF-16 text is ",
                 errno == EINVAL ? "cut off" : "damaged");
  }

 private:
  iconv_t converter_;
  Input input_;
};

}  // namespace

bool LooksLikeText(absl::string_view bytes) {
  bytes = bytes.substr(0, kBytesExamined);
  const auto controls = std::ranges::count_if(
      bytes, [](char c) { return IsControl(static_cast<uint8_t>(c)); });
  // A stray byte or two is damaged text, which is best reported by line.
  return static_cast<size_t>(controls) <= 2 + bytes.size() / 20;
}

absl::StatusOr<Input> AsUtf8(Input input) {
  PAGESIM_RETURN_IF_ERROR(input.Want(kBytesExamined));
  for (const bool big_endian : {false, true}) {
    if (!LooksLikeUtf16(input.buffered().substr(0, kBytesExamined), big_endian))
      continue;
    iconv_t converter =
        iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE");
    if (reinterpret_cast<intptr_t>(converter) == -1)
      return SystemError("cannot convert from UTF-16");
    input = Input(std::make_unique<Utf16Source>(converter, std::move(input)));
    PAGESIM_RETURN_IF_ERROR(input.Want(kBytesExamined));
    break;
  }
  constexpr absl::string_view kMark = "\xef\xbb\xbf";
  if (absl::StartsWith(input.buffered(), kMark) &&
      LooksLikeText(input.buffered()))
    input.Consume(kMark.size());
  return input;
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  PAGESIM_ASSIGN_OR_RETURN(auto source, At(path, OpenFile(path)));
  PAGESIM_ASSIGN_OR_RETURN(Input text,
                           At(path, AsUtf8(Input(std::move(source)))));
  return At(path, ReadToEnd(std::move(text)));
}

}  // namespace pagesim
