#include "report/steps/rules.h"

#include <utility>

#include "absl/strings/str_split.h"
#include "base/text.h"
#include "replacement/parameters.h"

namespace pagesim {
namespace {

std::string ValueOf(const Parameter& parameter, const RunConfig& config) {
  const Arguments& arguments = config.policy.arguments;
  const absl::string_view name = parameter.name;
  if (!parameter.words.empty()) return parameter.words[arguments.Whole(name)];
  if (name == "tick" || name == "tau")
    return absl::StrCat(
        WholeOrFrames(arguments, parameter.name, config.frames));
  return absl::StrCat(arguments.Real(name));
}

// Fills in each {NAME} and {NAME?A|B} of one parameter, and returns whether
// there was any.
bool FillIn(const Parameter& parameter, const RunConfig& config,
            std::string& rule) {
  bool has_filled = false;
  for (size_t open = rule.find('{'); open != std::string::npos;
       open = rule.find('{', open + 1)) {
    const size_t close = rule.find('}', open);
    const std::vector<std::string> parts = absl::StrSplit(
        rule.substr(open + 1, close - open - 1), absl::ByAnyChar("?|"));
    if (parts[0] != parameter.name) continue;
    rule.replace(
        open, close + 1 - open,
        parts.size() == 1
            ? ValueOf(parameter, config)
            : parts[config.policy.arguments.IsOn(parameter.name) ? 2 : 1]);
    has_filled = true;
  }
  return has_filled;
}

// How the policy uses a window, if that is not the usual way.
const char* UseOfWindow(WindowUse use) {
  switch (use) {
    case WindowUse::kIgnores:
      return " It makes no use of the lookahead.";
    case WindowUse::kSlides:
      return "";
    default:
      return " It looks ahead only at the start of each of its blocks or "
             "phases, as its paper defines.";
  }
}

}  // namespace

std::string RuleOfPolicy(const RunConfig& config) {
  const PolicyInfo& policy = *config.policy.info;
  const PolicyDescription& words = config.policy.description();
  std::string rule = words.rule != nullptr ? words.rule : words.summary;
  if (rule.empty()) return rule;
  for (const Parameter& parameter : policy.parameters) {
    // A rule that leaves a parameter out describes its default.
    const bool is_covered = FillIn(parameter, config, rule) ||
                            (words.rule != nullptr &&
                             config.policy.arguments.Real(parameter.name) ==
                                 parameter.default_value);
    if (!is_covered)
      absl::StrAppend(&rule, " Here ", parameter.name, " is ",
                      ValueOf(parameter, config), " (", parameter.help, ").");
  }
  for (const PolicyChoice& adviser : config.policy.advisers)
    absl::StrAppend(&rule, " The rule of ", adviser.arguments.label(), ": ",
                    RuleOfPolicy({adviser, config.frames}));
  return config.lookahead.is_on() ? rule + UseOfWindow(policy.window) : rule;
}

std::string RuleOfLookahead(uint64_t pages) {
  return absl::StrCat(
      "With a lookahead of ", pages,
      ", a policy sees the references that come next, until they have named ",
      pages == 1 ? "one page" : absl::StrCat(pages, " different pages"),
      " other than the present one. These pages are the window. In its search "
      "for a victim, the policy passes over a page of the window, changes none "
      "of "
      "its bits, and applies its rule to the rest. If every page in memory is "
      "in the window, the victim is the one that is needed last, and no hand "
      "moves.");
}

}  // namespace pagesim
