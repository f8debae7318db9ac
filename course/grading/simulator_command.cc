#include "course/grading/simulator_command.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

absl::Status CheckPlaceholders(absl::string_view line) {
  const std::vector<std::string> known = {"{trace}", "{frames}", "{lookahead}",
                                          "{policy}"};
  for (size_t open = line.find('{'); open != absl::string_view::npos;
       open = line.find('{', open + 1)) {
    const size_t close =
        line.find_first_not_of("abcdefghijklmnopqrstuvwxyz", open + 1);
    if (close == absl::string_view::npos || line[close] != '}' ||
        close == open + 1)
      continue;
    const absl::string_view name = line.substr(open, close + 1 - open);
    if (std::ranges::count(known, name) == 0)
      return UnknownName("placeholder", name, known);
  }
  return absl::StrContains(line, "{frames}")
             ? absl::OkStatus()
             : Error(
                   "the command needs {frames}, where the number of frames "
                   "goes");
}

}  // namespace

absl::StatusOr<std::vector<std::string>> SimulatorCommand::ParseWords(
    absl::string_view line) {
  PAGESIM_RETURN_IF_ERROR(CheckPlaceholders(line));
  std::vector<std::string> words;
  bool is_in_word = false;
  char quote = '\0';
  for (const char c : line) {
    if (quote == '\0' && absl::ascii_isspace(static_cast<unsigned char>(c))) {
      is_in_word = false;
      continue;
    }
    if (!std::exchange(is_in_word, true)) words.emplace_back();
    if (c == quote) {
      quote = '\0';
    } else if (quote == '\0' && (c == '"' || c == '\'')) {
      quote = c;
    } else if (quote == '\0' && absl::StrContains("<>|;&`", c)) {
      return Error("no shell runs it, so it cannot hold ", Quoted({&c, 1}),
                   "; without {trace}, the trace comes on standard input, and "
                   "for more than that, write a script");
    } else {
      words.back() += c;
    }
  }
  if (quote != '\0') return Error("a quote is not closed");
  return words;
}

absl::StatusOr<const Format*> SimulatorCommand::ParseFormat(
    absl::string_view name) {
  PAGESIM_ASSIGN_OR_RETURN(const Format* format, FindFormat(name));
  if (format->make_writer != nullptr) return format;
  return Error("pagesim cannot write ", format->name,
               "; 'pagesim convert --help' lists the formats that it can");
}

bool SimulatorCommand::Mentions(absl::string_view placeholder) const {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return absl::StrContains(word, placeholder);
  });
}

std::vector<std::string> SimulatorCommand::For(
    const RunConfig& run, const std::string& trace_path) const {
  std::vector<std::string> filled = words;
  for (std::string& word : filled) {
    word = absl::StrReplaceAll(
        word, {{"{trace}", trace_path},
               {"{frames}", absl::StrCat(run.frames)},
               {"{lookahead}", absl::StrCat(run.lookahead.size)},
               {"{policy}", SpecName(run.policy.arguments.label())}});
  }
  return filled;
}

}  // namespace pagesim
