// The languages in which a user can write a policy.

#ifndef PAGESIM_REPLACEMENT_PLUGIN_LANGUAGE_H_
#define PAGESIM_REPLACEMENT_PLUGIN_LANGUAGE_H_

#include <array>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "replacement/plugin/program.h"

namespace pagesim {

struct Language {
  const char* name;  // As --language takes it.
  std::array<const char*, 2> suffixes;
  // Of several files, the policy's own has this in it, and its helpers do not.
  const char* mark_of_policy;
  // A working FIFO that calls itself "starter" with the first suffix, and the
  // text that documents every hook and call.
  absl::string_view (*starter)();
  absl::string_view (*interface)();
  // None of the user's code runs. A compile error is a PolicyFailure with the
  // compiler's message.
  absl::StatusOr<BuiltPolicy> (*build)(const std::string& path, Warn warn);
};

extern const Language kC;
extern const Language kCpp;
extern const Language kPython;
extern const Language kJava;

// Those four.
std::span<const Language* const> BuiltInLanguages();

// By the end of a file's name; null if it is in no language. It also knows
// those that the environment adds, as PAGESIM_ADAPTER_RB does for .rb files.
const Language* LanguageOf(absl::string_view path);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_LANGUAGE_H_
