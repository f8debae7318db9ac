#include <array>

#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/flags.h"
#include "theory/model_run.h"
#include "vm/run_config.h"

namespace pagesim {
namespace {

const char* Describe(Sees sees) {
  switch (sees) {
    case Sees::kLoads:
      return "loads and evictions";
    case Sees::kBits:
      return "accessed and dirty bits";
    case Sees::kEveryReference:
      return "every reference";
    case Sees::kBitsAndReferences:
      return "every reference, and the bits";
    case Sees::kPredictions:
      return "every reference, with a prediction of the page's next one";
    case Sees::kFuture:
      return "the whole future";
  }
  return "";
}

const char* Describe(WindowUse window) {
  switch (window) {
    case WindowUse::kIgnores:
      return "";
    case WindowUse::kSlides:
      return ", and a sliding window of any size";
    case WindowUse::kRenewsInPhases:
      return ", and a window of any size, in blocks or phases of its own";
    case WindowUse::kBlocks:
    case WindowUse::kLoadsBlocks:
      return ", and the window once a block (l < k)";
    case WindowUse::kLoadsOnFault:
      return ", and the window once a phase (l < k)";
  }
  return "";
}

constexpr size_t kSummaryColumn = 16;

std::string Detail(absl::string_view label, absl::string_view text) {
  return WrappedHelp(text,
                     absl::StrCat(std::string(kSummaryColumn, ' '), label),
                     kSummaryColumn + 7);
}

std::string Describe(std::span<const Parameter> parameters) {
  std::string text;
  for (const Parameter& parameter : parameters) {
    text += Detail("takes", parameter.Describe());
  }
  return text;
}

std::string Describe(const PolicyInfo& policy) {
  const PolicyDescription& words = DescriptionOf(policy);
  std::string aliases;
  for (const char* alias : words.aliases) {
    if (alias != nullptr)
      absl::StrAppend(&aliases, aliases.empty() ? "" : ", ", alias);
  }
  std::string advisers;
  for (const char* adviser : policy.advisers) {
    if (adviser != nullptr) absl::StrAppend(&advisers, "+", adviser);
  }
  return absl::StrCat(
      WrappedHelp(words.summary, policy.name, kSummaryColumn),
      aliases.empty() ? "" : Detail("also", aliases),
      Detail("sees",
             absl::StrCat(Describe(policy.sees), Describe(policy.window))),
      words.ratio != nullptr ? Detail("ratio", words.ratio) : "",
      advisers.empty()
          ? ""
          : Detail(
                "takes",
                absl::StrCat("other policies after plus signs; the default is ",
                             policy.name, advisers)),
      Describe(policy.parameters));
}

std::string DescribeAlgorithms() {
  std::string text =
      "\nAlgorithms of the papers' other models, for run and curve:\n\n";
  for (const Algorithm* algorithm : AllAlgorithms())
    text += WrappedHelp(algorithm->summary, algorithm->name, kSummaryColumn);
  return text;
}

template <typename Info>
std::string DescribePredictors(const char* flag,
                               std::span<const Info* const> predictors) {
  std::string text = absl::StrCat("\nPredictors, for ", flag, ":\n");
  for (const Info* predictor : predictors)
    absl::StrAppend(
        &text, "\n",
        WrappedHelp(predictor->summary, predictor->name, kSummaryColumn),
        Describe(predictor->parameters));
  return text;
}

}  // namespace

absl::Status PoliciesCommand(std::span<char*> arguments) {
  const Usage usage = {
      "policies [NAME...]",
      "Lists the policies, or those named: what each may see, its proven ratio "
      "and its parameters. It then lists the predictors.",
      {}};
  PAGESIM_ASSIGN_OR_RETURN(const auto names, ParseFlags(usage, {}, arguments));
  std::string text;
  std::vector<const PolicyInfo*> policies;
  for (const std::string& name : names) {
    if (NamesOnlyAnAlgorithm(name)) {
      const Algorithm& algorithm = *AlgorithmNamed(SpecName(name));
      text +=
          WrappedHelp(algorithm.summary, algorithm.name, kSummaryColumn) + '\n';
      continue;
    }
    PAGESIM_ASSIGN_OR_RETURN(const PolicyChoice choice,
                             PolicyChoice::Parse(name));
    policies.push_back(choice.info);
  }
  if (names.empty())
    policies.assign(AllPolicies().begin(), AllPolicies().end());

  for (const PolicyInfo* policy : policies) text += Describe(*policy) + '\n';
  return Print(
      text +
      WrappedHelp(
          "A ratio bounds loads against those of opt, with k frames and a "
          "strong lookahead of l <= k-2. H(n) is 1 + 1/2 + ... + 1/n.") +
      (names.empty()
           ? DescribeAlgorithms() +
                 DescribePredictors("--predictor", AllPredictors()) +
                 DescribePredictors("--next-use", AllNextUsePredictors())
           : ""));
}

}  // namespace pagesim
