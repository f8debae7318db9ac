// Policies in Java.

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/embed.h"
#include "base/status.h"
#include "host/child.h"
#include "host/temporary_folder.h"
#include "host/whole_file.h"
#include "replacement/plugin/build_step.h"
#include "replacement/plugin/language.h"
#include "replacement/plugin/remote_program.h"

namespace pagesim {

PAGESIM_EMBED(JavaPolicy, "replacement/plugin/java/Policy.java")
PAGESIM_EMBED(JavaMachine, "replacement/plugin/java/Machine.java")
PAGESIM_EMBED(JavaAdapter, "replacement/plugin/java/Adapter.java")
PAGESIM_EMBED(JavaStarter, "replacement/plugin/java/starter.java")

namespace {

absl::string_view JavaInterface() {
  static const std::string both =
      absl::StrCat(JavaPolicy(), "\n", JavaMachine());
  return both;
}

// Java wants a public class in a file of its name, but a course's site renames
// what students hand in. So the file is compiled under the name that it needs.
std::string NameForCompiler(const std::filesystem::path& path,
                            absl::string_view source) {
  for (const absl::string_view line : absl::StrSplit(source, '\n')) {
    const std::vector<absl::string_view> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r{<"), absl::SkipEmpty());
    const auto keyword = std::ranges::find(words, "class");
    if (absl::StartsWith(line, "public") && words.end() - keyword > 1 &&
        !absl::StrContains(keyword[1], '/'))
      return absl::StrCat(keyword[1], ".java");
  }
  return path.filename();
}

// The folder in which its imports begin: its own, less a level for each part of
// its package's name.
std::filesystem::path RootOfSources(const std::filesystem::path& path,
                                    absl::string_view source) {
  std::filesystem::path own =
      std::filesystem::absolute(path).lexically_normal().parent_path();
  for (absl::string_view line : absl::StrSplit(source, '\n')) {
    if (!absl::ConsumePrefix(&line, "package ")) continue;
    const std::string folders =
        "/" + absl::StrReplaceAll(line.substr(0, line.find(';')),
                                  {{".", "/"}, {" ", ""}});
    return std::string(absl::StripSuffix(own.string(), folders));
  }
  return own;
}

void CompleteJavaCommand(const std::string& folder,
                         std::vector<std::string>& words) {
  // By default the heap follows the host's memory, whatever limit `grade` has
  // set.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  constexpr rlim_t kForTheRuntime = rlim_t{96} << 20;
  constexpr rlim_t kLeastHeap = rlim_t{8} << 20;
  if (limit.rlim_cur != RLIM_INFINITY)
    words.insert(
        words.end() - 1,
        absl::StrCat("-Xmx",
                     (std::max(limit.rlim_cur, kForTheRuntime + kLeastHeap) -
                      kForTheRuntime) >>
                         20,
                     "m"));
  words.insert(words.end() - 1, {"-cp", folder, "pagesim.Adapter", folder});
}

absl::StatusOr<BuiltPolicy> BuildJava(const std::string& path, Warn warn) {
  namespace fs = std::filesystem;
  PAGESIM_ASSIGN_OR_RETURN(const std::string source, ReadWholeFile(path));
  PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder scratch,
                           TemporaryFolder::Make());
  const fs::path folder = scratch.path();
  const std::string name = NameForCompiler(path, source);
  std::vector<std::string> javac = CommandFromEnvironment("JAVAC", "javac");
  javac.insert(
      javac.end(),
      {"-g", "-encoding", "UTF-8", "-proc:none", "-d", folder / "classes",
       "-cp", folder / "classes", "-sourcepath", RootOfSources(path, source),
       // The adapter needs sun.misc.Signal, and no warning about it.
       "-XDignore.symbol.file", "-J-XX:+UseSerialGC", "-J-XX:-UsePerfData",
       "-J-XX:TieredStopAtLevel=1"});
  std::error_code error;
  for (const char* part : {"classes", "pagesim"})
    fs::create_directory(folder / part, error);
  // javac refuses the mark that Windows editors put first.
  for (const auto& [file, text] :
       {std::pair<std::string, absl::string_view>(
            name, absl::StripPrefix(source, "\xEF\xBB\xBF")),
        {"pagesim/Policy.java", JavaPolicy()},
        {"pagesim/Machine.java", JavaMachine()},
        {"pagesim/Adapter.java", JavaAdapter()}}) {
    javac.push_back(folder / file);
    PAGESIM_RETURN_IF_ERROR(WriteWholeFile(javac.back(), text));
  }
  absl::StatusOr<std::string> said =
      RunBuildStep(javac, path, "default-jdk-headless");
  // Older editors on Windows save another encoding. Only comments and messages
  // depend on which.
  if (absl::StrContains(said.ok() ? *said : said.status().message(),
                        "unmappable character")) {
    std::ranges::replace(javac, std::string("UTF-8"),
                         std::string("ISO-8859-1"));
    said = RunBuildStep(javac, path, "default-jdk-headless");
  }
  const std::string message =
      absl::StrReplaceAll(said.ok() ? *said : said.status().message(),
                          {{(folder / name).string(), path}});
  if (!said.ok()) return absl::Status(said.status().code(), message);
  if (!message.empty()) warn(message);

  Launch launch = {
      CommandFromEnvironment("JAVA", "java"), {}, CompleteJavaCommand};
  PAGESIM_RETURN_IF_ERROR(FindProgram(launch.command[0]).status());
  launch.command.insert(
      launch.command.end(),
      {"-ea", "-Xms8m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
       "-XX:-UsePerfData",
       // The runtime's own messages must not get into the protocol.
       "-XX:+DisplayVMOutputToStderr", "-Xlog:disable",
       "-XX:ErrorFile=/dev/null",
       absl::StrCat(name, "/", fs::path(path).filename().string())});
  for (fs::recursive_directory_iterator entry(folder / "classes", error), end;
       !error && entry != end; entry.increment(error)) {
    if (entry->path().extension() != ".class") continue;
    PAGESIM_ASSIGN_OR_RETURN(
        launch.files[entry->path().lexically_relative(folder / "classes")],
        ReadWholeFile(entry->path()));
  }
  return PolicyInProcess(std::move(launch), path);
}

}  // namespace

constinit const Language kJava = {
    "java",      {".java"},     "int chooseVictim",
    JavaStarter, JavaInterface, BuildJava};

}  // namespace pagesim
