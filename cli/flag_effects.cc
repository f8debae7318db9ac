#include "cli/flag_effects.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "cli/console.h"

namespace pagesim {
namespace {

struct GivenFlag {
  std::string name;
  bool had_effect = false;
  const char* why_not = nullptr;  // For the first run that ignored it.
  // For a run that ignored it, and whose row shows the setting all the same.
  const char* misleading_why_not = nullptr;
};

std::vector<GivenFlag>& GivenFlags() {
  static std::vector<GivenFlag> flags;
  return flags;
}

GivenFlag* FindGiven(absl::string_view name) {
  const auto found = std::ranges::find_if(
      GivenFlags(), [&](const GivenFlag& flag) { return flag.name == name; });
  return found == GivenFlags().end() ? nullptr : &*found;
}

}  // namespace

void RecordGiven(absl::string_view flag) {
  if (FindGiven(flag) == nullptr) GivenFlags().push_back({std::string(flag)});
}

void RecordEffects(std::span<const SettingEffect> effects) {
  for (const SettingEffect& effect : effects) {
    GivenFlag* const flag = FindGiven(effect.flag);
    if (flag == nullptr) continue;
    flag->had_effect |= effect.why_not == nullptr;
    if (flag->why_not == nullptr) flag->why_not = effect.why_not;
    if (effect.misleads) flag->misleading_why_not = effect.why_not;
  }
}

void RecordEffect(absl::string_view flag, bool has_effect,
                  const char* why_not) {
  const SettingEffect effect{flag, has_effect ? nullptr : why_not};
  RecordEffects({&effect, 1});
}

void SayWhatHadNoEffect() {
  for (const GivenFlag& flag : GivenFlags()) {
    const char* const why_not =
        flag.had_effect ? flag.misleading_why_not : flag.why_not;
    if (why_not != nullptr)
      Say(absl::StrCat("--", flag.name, " has no effect ", why_not));
  }
}

}  // namespace pagesim
