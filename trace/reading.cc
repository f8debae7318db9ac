#include "trace/reading.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "base/text.h"

namespace pagesim {

std::string Reading::FlagsBeyond(const Reading& given) const {
  std::vector<std::string> flags;
  const auto add = [&](const char* flag, const auto& value,
                       const auto& before) {
    if (value != before)
      flags.push_back(absl::StrCat(flag, " ", ShellWord(absl::StrCat(value))));
  };
  add("--format", format, given.format);
  for (size_t role = 0; role < kRolesWithFlags; ++role)
    add(kColumnFlags[role], *columns.All()[role], *given.columns.All()[role]);
  add("--radix", radix, given.radix);
  add("--address-unit", address_unit, given.address_unit);
  add("--size-unit", size_unit, given.size_unit);
  add("--write-ops", absl::StrJoin(write_words, ","),
      absl::StrJoin(given.write_words, ","));
  if (text_keys && !given.text_keys) flags.emplace_back("--text-keys");
  return absl::StrJoin(flags, " ");
}

}  // namespace pagesim
