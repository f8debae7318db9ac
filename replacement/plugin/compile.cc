#include "replacement/plugin/compile.h"

#include <sys/wait.h>
#include <xxhash.h>

#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/child.h"
#include "base/embed.h"
#include "base/io/temporary_folder.h"
#include "base/io/whole_file.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

PAGESIM_EMBED(PolicyHeader, "replacement/plugin/pagesim_policy.h")
PAGESIM_EMBED(StarterPolicy, "replacement/plugin/starter.c")

namespace {

std::vector<std::string> CompilerFor(const std::string& path) {
  return absl::EndsWith(path, ".c") ? CommandFromEnvironment("CC", "cc")
                                    : CommandFromEnvironment("CXX", "c++");
}

std::vector<std::string> CompileCommand(const std::string& path,
                                        const std::string& folder) {
  const bool is_c = absl::EndsWith(path, ".c");
  std::vector<std::string> words = CompilerFor(path);
  words.insert(
      words.end(),
      {is_c ? "-std=gnu17" : "-std=gnu++20", "-shared", "-fPIC", "-Wall",
       // Backtraces stay true to the source.
       "-Og", "-g",
       // A student's `access` or `index` must not bind to the C library's.
       "-fvisibility=hidden", "-Wl,--no-undefined",
       // It lists the files that it read, but for the system's.
       "-MMD", "-MT", "sources", "-MF", folder + "/sources",
       // Only exit can be caught.
       "-D_exit=exit", "-D_Exit=exit", "-I" + folder, "-o",
       folder + "/policy.so", path[0] == '-' ? "./" + path : path, "-lm"});
  if (is_c)
    words.insert(words.end(), {"-Werror=implicit-function-declaration",
                               "-Werror=incompatible-pointer-types"});

  return words;
}

// The files of a rule for make, such as "sources: mine.c my\\ lists.h".
std::vector<std::string> Prerequisites(absl::string_view rule) {
  // No path holds a NUL, so that can stand between them.
  const absl::string_view gap("\0", 1);
  const std::string paths =
      absl::StrReplaceAll(absl::StripPrefix(rule, "sources:"), {{"\\ ", " "},
                                                                {"\\#", "#"},
                                                                {"$$", "$"},
                                                                {"\\\n", gap},
                                                                {" ", gap},
                                                                {"\n", gap}});
  return absl::StrSplit(paths, gap, absl::SkipEmpty());
}

// The library itself differs with the host and the folder. So this covers the
// file, the user's headers that it includes, and any options in $CC or $CXX.
uint64_t DigestOfSources(const std::string& path, const std::string& folder) {
  std::vector<std::string> files =
      Prerequisites(ReadWholeFile(folder + "/sources").value_or(""));
  files.push_back(path);
  std::string text;
  for (const std::string& file : files)
    text += ReadWholeFile(file).value_or("");
  for (const std::string& word : CompilerFor(path)) {
    if (word.starts_with('-')) text += word;
  }
  return XXH3_64bits(text.data(), text.size());
}

}  // namespace

bool IsPolicySource(absl::string_view path) {
  return absl::EndsWith(path, ".c") || absl::EndsWith(path, ".cc") ||
         absl::EndsWith(path, ".cpp");
}

absl::StatusOr<PolicyLibrary> CompilePolicy(const std::string& path,
                                            Warn warn) {
  PAGESIM_RETURN_IF_ERROR(ReadWholeFile(path).status());
  PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder scratch,
                           TemporaryFolder::Make());
  const std::string& folder = scratch.path();
  PAGESIM_RETURN_IF_ERROR(
      WriteWholeFile(folder + "/pagesim_policy.h", PolicyHeader()));

  const std::vector<std::string> command = CompileCommand(path, folder);
  PAGESIM_ASSIGN_OR_RETURN(const ChildEnd end,
                           RunProgram(command, std::chrono::seconds(60)));
  if (end.timed_out)
    return PolicyFailure(path, " did not compile within a minute");
  if (WIFEXITED(end.status) && WEXITSTATUS(end.status) == kNoSuchProgram)
    return Error("cannot run the compiler ", Quoted(command[0]),
                 "; on Debian or Ubuntu: sudo apt-get install g++");
  if (!end.succeeded())
    return PolicyFailure(path, " does not compile:\n", end.output);
  if (!end.output.empty()) warn(end.output);
  PAGESIM_ASSIGN_OR_RETURN(std::string bytes,
                           ReadWholeFile(folder + "/policy.so"));
  return PolicyLibrary{std::move(bytes), DigestOfSources(path, folder)};
}

}  // namespace pagesim
