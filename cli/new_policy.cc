#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/flags.h"
#include "host/whole_file.h"
#include "replacement/plugin/language.h"

namespace pagesim {
namespace {

absl::StatusOr<const Language*> ParseLanguage(absl::string_view text) {
  const std::string name =
      absl::StrReplaceAll(absl::AsciiStrToLower(text), {{"c++", "cpp"}});
  std::vector<std::string> names;
  for (const Language* language : BuiltInLanguages()) {
    if (name == language->name) return language;
    names.emplace_back(language->name);
  }
  return UnknownName("language", text, names);
}

}  // namespace

absl::Status NewPolicyCommand(std::span<char*> arguments) {
  const Usage usage = {
      "new-policy NAME [FLAGS]",
      "Writes a working FIFO, to change into a policy of your own. The file is "
      "NAME.c, NAME.cpp, NAME.py or NAME.java. Any "
      "command then takes it, as in --policy ./NAME.c.",
      {"pagesim new-policy mine", "pagesim new-policy mine --language python",
       "pagesim new-policy --header > pagesim_policy.h"},
  };
  const Language* language = nullptr;
  bool wants_header = false;
  const Flags flags = {
      {"language", "NAME",
       "c, cpp, python or java (default: as NAME ends, or else c)",
       SetParsed(language, ParseLanguage)},
      {"header", nullptr,
       "print the language's interface, for reading, for an editor, or to "
       "build a .so",
       SetTrue(wants_header)}};
  PAGESIM_ASSIGN_OR_RETURN(const auto names,
                           ParseFlags(usage, {flags}, arguments));
  if (wants_header && names.empty())
    return Print((language != nullptr ? *language : kC).interface());
  if (wants_header || names.size() != 1 || names[0].empty())
    return Error("give one NAME, or --header");
  const Language* named = LanguageOf(names[0]);
  if (named != nullptr && named->starter == nullptr) named = nullptr;
  if (named != nullptr && language != nullptr && named != language)
    return Error(Quoted(names[0]), " is named like a file in ", named->name,
                 ", and --language is ", language->name);
  if (language == nullptr) language = named != nullptr ? named : &kC;
  const std::string path =
      named != nullptr ? names[0] : names[0] + language->suffixes[0];
  if (absl::StrContains(path, ',') || Printable(path) != path)
    return Error(
        Quoted(path),
        " could not be named in a list for --policy; choose a plainer name");
  std::error_code error;
  if (std::filesystem::exists(std::filesystem::symlink_status(path, error)))
    return Error(path, " exists already, and is left as it is");
  PAGESIM_RETURN_IF_ERROR(WriteWholeFile(
      path, absl::StrReplaceAll(
                language->starter(),
                {{absl::StrCat("starter", language->suffixes[0]),
                  std::filesystem::path(path).filename().string()}})));
  Say(absl::StrCat("wrote ", path, "; try: pagesim grade ", ShellWord(path),
                   " --against fifo"));
  return absl::OkStatus();
}

}  // namespace pagesim
