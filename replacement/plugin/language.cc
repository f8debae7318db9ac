#include "replacement/plugin/language.h"

#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/status.h"
#include "host/child.h"
#include "replacement/plugin/build_step.h"
#include "replacement/plugin/remote_program.h"

namespace pagesim {
namespace {

std::string AdapterVariableFor(absl::string_view path) {
  const size_t dot = path.rfind('.');
  return "PAGESIM_ADAPTER_" +
         absl::AsciiStrToUpper(
             dot == absl::string_view::npos ? "" : path.substr(dot + 1));
}

absl::StatusOr<BuiltPolicy> BuildForAdapter(const std::string& path,
                                            Warn /*warn*/) {
  const std::string variable = AdapterVariableFor(path);
  std::vector<std::string> command =
      CommandFromEnvironment(variable.c_str(), "");
  PAGESIM_RETURN_IF_ERROR(At("$" + variable, FindProgram(command[0])).status());
  command.push_back(AsOperand(path));
  return PolicyInProcess({std::move(command)}, path);
}

constexpr Language kAdded = {"",      {},      "choose_victim",
                             nullptr, nullptr, BuildForAdapter};

}  // namespace

std::span<const Language* const> BuiltInLanguages() {
  static constexpr std::array kLanguages = {&kC, &kCpp, &kPython, &kJava};
  return kLanguages;
}

const Language* LanguageOf(absl::string_view path) {
  for (const Language* language : BuiltInLanguages()) {
    for (const char* suffix : language->suffixes) {
      if (suffix != nullptr && absl::EndsWith(path, suffix)) return language;
    }
  }
  const std::string variable = AdapterVariableFor(path);
  return !absl::StrContains(variable, '=') &&
                 std::getenv(variable.c_str()) != nullptr
             ? &kAdded
             : nullptr;
}

}  // namespace pagesim
