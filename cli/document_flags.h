#ifndef PAGESIM_CLI_DOCUMENT_FLAGS_H_
#define PAGESIM_CLI_DOCUMENT_FLAGS_H_

#include <array>
#include <optional>

#include "experiment/flags.h"
#include "report/document.h"

namespace pagesim {

// How the commands that draw step tables are told to set them.
class DocumentFlags {
 public:
  // Only exercises can be set for Moodle.
  explicit DocumentFlags(bool offers_moodle = false)
      : offers_moodle_(offers_moodle) {}

  Flags flags();

  bool wants_json() const { return form_ == Form::kJson; }
  bool wants_moodle() const { return form_ == Form::kMoodle; }
  absl::Status Print(const Document& document) const;

 private:
  enum class Form : uint8_t { kTable, kMarkdown, kLatex, kJson, kMoodle };
  enum class Colour : uint8_t { kAuto, kAlways, kNever };

  bool offers_moodle_;
  Form form_ = Form::kTable;
  Colour colour_ = Colour::kAuto;
  std::optional<uint64_t> width_;
};

}  // namespace pagesim

#endif  // PAGESIM_CLI_DOCUMENT_FLAGS_H_
