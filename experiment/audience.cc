#include "experiment/audience.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace pagesim {

Audience::GivenFlag* Audience::FindGiven(absl::string_view name) {
  const auto found = std::ranges::find_if(
      given_, [&](const GivenFlag& flag) { return flag.name == name; });
  return found == given_.end() ? nullptr : &*found;
}

void Audience::RecordGiven(absl::string_view flag) {
  if (FindGiven(flag) == nullptr) given_.push_back({std::string(flag)});
}

void Audience::RecordEffects(std::span<const SettingEffect> effects) {
  for (const SettingEffect& effect : effects) {
    GivenFlag* const flag = FindGiven(effect.flag);
    if (flag == nullptr) continue;
    flag->had_effect |= effect.why_not == nullptr;
    if (flag->why_not == nullptr) flag->why_not = effect.why_not;
    if (effect.misleads) flag->misleading_why_not = effect.why_not;
  }
}

void Audience::RecordEffect(absl::string_view flag, bool has_effect,
                            const char* why_not) {
  const SettingEffect effect{flag, has_effect ? nullptr : why_not};
  RecordEffects({&effect, 1});
}

void Audience::SayWhatHadNoEffect() {
  for (const GivenFlag& flag : given_) {
    const char* const why_not =
        flag.had_effect ? flag.misleading_why_not : flag.why_not;
    if (why_not != nullptr)
      Say(absl::StrCat("--", flag.name, " has no effect ", why_not));
  }
}

}  // namespace pagesim
