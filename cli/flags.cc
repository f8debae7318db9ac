#include "cli/flags.h"

#include <getopt.h>

#include <array>

#include "absl/strings/match.h"
#include "cli/console.h"
#include "cli/flag_effects.h"
#include "report/layout.h"

namespace pagesim {
namespace {

// getopt_long gives this plus its index for a flag that has no letter.
constexpr int kFirstLongCode = 256;
constexpr int kOperandCode = 1;

std::string Help(const Usage& usage, const Flags& flags) {
  constexpr size_t kHelpColumn = 26;
  std::string help = absl::StrCat("usage: pagesim ", usage.synopsis, "\n\n");
  help += WrappedProse(usage.about, HelpWidth());
  help += "\nflags:\n";
  for (const Flag& flag : flags) {
    std::string lead =
        flag.letter != '\0'
            ? absl::StrCat("  -", std::string(1, flag.letter), ", --")
            : "  --";
    absl::StrAppend(&lead, flag.name, " ",
                    flag.value != nullptr ? flag.value : "");
    help += WrappedHelp(flag.help, absl::StripTrailingAsciiWhitespace(lead),
                        kHelpColumn);
  }
  if (!usage.examples.empty()) help += "\nexamples:\n";
  for (const char* example : usage.examples)
    absl::StrAppend(&help, "  ", example, "\n");
  return help;
}

// The flag that `typed` spells out in full. getopt_long would take any unique
// prefix, and a script that used one would break when a flag was added.
absl::StatusOr<const Flag*> Spelled(absl::string_view typed,
                                    const Flags& flags) {
  std::vector<std::string> names;
  for (const Flag& flag : flags) {
    names.push_back(absl::StrCat("--", flag.name));
    const bool is_letter =
        typed.size() > 1 && flag.letter != '\0' && typed[1] == flag.letter;
    if (is_letter || typed.substr(0, typed.find('=')) == names.back())
      return &flag;
  }
  return UnknownName("flag", typed.substr(0, typed.find('=')), names,
                     "--help lists the flags of this command");
}

}  // namespace

absl::StatusOr<std::vector<std::string>> ParseFlags(
    const Usage& usage, const std::vector<Flags>& groups,
    std::span<char*> arguments) {
  Flags flags;
  for (const Flags& group : groups)
    flags.insert(flags.end(), group.begin(), group.end());
  bool wants_help = false;
  flags.push_back(
      {"help", nullptr, "show this help", SetTrue(wants_help), 'h'});

  std::string letters = usage.operands_come_last ? "+:" : "-:";
  std::vector<option> options;
  for (const Flag& flag : flags) {
    if (flag.letter != '\0')
      absl::StrAppend(&letters, std::string(1, flag.letter),
                      flag.value != nullptr ? ":" : "");
    options.push_back(
        {flag.name, flag.value != nullptr ? required_argument : no_argument,
         nullptr, kFirstLongCode + static_cast<int>(options.size())});
  }
  options.push_back({});

  std::vector<std::string> operands;
  const auto count = static_cast<int>(arguments.size());
  while (!wants_help) {
    std::string typed =
        optind < count ? arguments[static_cast<size_t>(optind)] : "";
    const int code = getopt_long(count, arguments.data(), letters.c_str(),
                                 options.data(), nullptr);
    if (code == -1) break;
    if (code == kOperandCode) {
      operands.emplace_back(optarg);
      continue;
    }
    // Letters may be joined, as in -cN.
    if (!absl::StartsWith(typed, "--"))
      typed = {'-',
               static_cast<char>(code == '?' || code == ':' ? optopt : code)};
    PAGESIM_ASSIGN_OR_RETURN(const Flag* flag, Spelled(typed, flags));
    const std::string name = absl::StrCat("--", flag->name);
    if (code == '?') return Error(name, " takes no value");
    if (code == ':' || (optarg != nullptr && absl::StartsWith(optarg, "--")))
      return Error(name, " needs a value: ", flag->value);
    PAGESIM_RETURN_IF_ERROR(
        At(name, flag->set(optarg != nullptr ? optarg : "")));
    RecordGiven(flag->name);
  }
  if (wants_help) {
    PAGESIM_RETURN_IF_ERROR(Print(Help(usage, flags)));
    return absl::CancelledError();
  }
  operands.insert(operands.end(), arguments.begin() + optind, arguments.end());
  return operands;
}

absl::Status ParseFlagsAlone(const Usage& usage,
                             const std::vector<Flags>& groups,
                             std::span<char*> arguments) {
  PAGESIM_ASSIGN_OR_RETURN(const auto operands,
                           ParseFlags(usage, groups, arguments));
  return operands.empty() ? absl::OkStatus()
                          : Error(arguments[0], " takes only flags, not ",
                                  Quoted(operands[0]));
}

absl::StatusOr<std::vector<absl::string_view>> ListItems(
    absl::string_view text) {
  std::vector<absl::string_view> items =
      absl::StrSplit(text, ',', absl::SkipWhitespace());
  if (items.empty()) return Error("needs a value");
  const auto digits = [](absl::string_view item) {
    return std::min(item.find_first_not_of("0123456789"), item.size());
  };
  for (size_t at = 1; at < items.size(); ++at) {
    const absl::string_view before =
        absl::StripLeadingAsciiWhitespace(items[at - 1]);
    const absl::string_view item = absl::StripLeadingAsciiWhitespace(items[at]);
    if (digits(item) == 3 && item[0] == '0' && before[0] != '0' &&
        digits(before) > 0) {
      return Error(Quoted(text),
                   " may be one number or a list; a comma separates the items "
                   "of a list, so write numbers without one, as in 1024");
    }
  }
  return items;
}

Setter AppendCounts(std::vector<uint64_t>& target, uint64_t least,
                    uint64_t most) {
  return [=, &target](absl::string_view text) -> absl::Status {
    constexpr uint64_t kLongestRange = 1'000'000;
    PAGESIM_ASSIGN_OR_RETURN(const auto items, ListItems(text));
    for (const absl::string_view item : items) {
      // A dash in front is a minus sign, and is refused as one.
      const size_t dash = item.find('-', item.find_first_not_of(' ') + 1);
      const bool is_range = dash != absl::string_view::npos;
      if (absl::StrContains(absl::StripAsciiWhitespace(item), ' ') &&
          !is_range && !ParseCount(item).ok())
        return Error(Quoted(item), " is not one number; a list has commas");
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t first,
                               ParseCount(item.substr(0, dash), least, most));
      PAGESIM_ASSIGN_OR_RETURN(
          const uint64_t last,
          ParseCount(is_range ? item.substr(dash + 1) : item, least, most));
      if (last < first || last - first >= kLongestRange)
        return Error("the range ", Quoted(item), " must rise, by less than ",
                     WithCommas(kLongestRange));
      for (uint64_t step = 0; step <= last - first; ++step)
        target.push_back(first + step);
    }
    return absl::OkStatus();
  };
}

Setter SetTrue(bool& target) {
  return [&target](absl::string_view /*text*/) {
    target = true;
    return absl::OkStatus();
  };
}

Setter SetText(std::string& target) {
  return [&target](absl::string_view text) {
    target = std::string(text);
    return text.empty() ? Error("needs a value") : absl::OkStatus();
  };
}

}  // namespace pagesim
