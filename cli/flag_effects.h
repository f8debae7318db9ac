// The one way in which pagesim says that a flag had no effect.
//
// The parser records which flags were given. Whoever knows whether a flag
// matters to a run, or to a trace, records that. When the command has
// succeeded, each flag that was given and never mattered gets a note.

#ifndef PAGESIM_CLI_FLAG_EFFECTS_H_
#define PAGESIM_CLI_FLAG_EFFECTS_H_

#include <span>

#include "absl/strings/string_view.h"
#include "vm/plan.h"

namespace pagesim {

// Flags are named without their dashes.
void RecordGiven(absl::string_view flag);

void RecordEffects(std::span<const SettingEffect> effects);
// `why_not` is as in SettingEffect, and is used if `has_effect` is false.
void RecordEffect(absl::string_view flag, bool has_effect, const char* why_not);

void SayWhatHadNoEffect();

}  // namespace pagesim

#endif  // PAGESIM_CLI_FLAG_EFFECTS_H_
