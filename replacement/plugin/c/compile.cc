// Policies in C and C++. Each is compiled into a shared library.

#include <xxhash.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <vector>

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
#include "replacement/plugin/library.h"

namespace pagesim {

PAGESIM_EMBED(PolicyHeader, "replacement/plugin/pagesim_policy.h")
PAGESIM_EMBED(CStarter, "replacement/plugin/c/starter.c")
PAGESIM_EMBED(CppStarter, "replacement/plugin/c/starter.cpp")

namespace {

using Words = std::vector<std::string>;

constexpr const char* kHooksMacro = "PAGESIM_POLICY";

// Only exit can be caught. Macros in their place would break C++'s own headers.
constexpr absl::string_view kExits =
    "#pragma redefine_extname _exit exit\n#pragma redefine_extname _Exit "
    "exit\n";

// The loader never unloads a library that exports a template's static variable.
constexpr absl::string_view kExports = "{ global: pagesim_*; local: *; };\n";

bool IsC(const std::string& path) { return LanguageOf(path) == &kC; }

Words CompilerFor(const std::string& path) {
  return IsC(path) ? CommandFromEnvironment("CC", "cc")
                   : CommandFromEnvironment("CXX", "c++");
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

class LibraryBuilder {
 public:
  LibraryBuilder(std::string path, std::string scratch)
      : path_(std::move(path)), scratch_(std::move(scratch)) {}

  absl::StatusOr<BuiltPolicy> Build(Warn warn) {
    for (const auto& [name, text] :
         {std::pair("/pagesim_policy.h", PolicyHeader()),
          {"/exits.h", kExits},
          {"/exports", kExports}})
      PAGESIM_RETURN_IF_ERROR(WriteWholeFile(scratch_ + name, text));
    absl::StatusOr<std::string> warnings = Link({});
    if (IsPolicyFailure(warnings.status()) && !FilesBeside().empty() &&
        Compile(path_, {"-fsyntax-only"}).ok())
      warnings = LinkWithFilesBeside();
    PAGESIM_RETURN_IF_ERROR(warnings.status());
    if (!warnings->empty()) warn(*warnings);
    PAGESIM_ASSIGN_OR_RETURN(std::string bytes,
                             ReadWholeFile(scratch_ + "/policy.so"));
    return PolicyInLibrary(std::move(bytes), Digest());
  }

 private:
  // It notes the files that `source` reads.
  absl::StatusOr<std::string> Compile(const std::string& source,
                                      const Words& rest) {
    Words words = CompilerFor(source);
    words.insert(
        words.end(),
        {IsC(source) ? "-std=gnu17" : "-std=gnu++20", "-fPIC", "-Wall",
         // Backtraces stay true to the source.
         "-Og", "-g",
         // A student's `access` or `index` must not bind to the C library's.
         "-fvisibility=hidden",
         // It lists the files that it read, but for the system's.
         "-MMD", "-MT", "sources", "-MF", scratch_ + "/sources",
         "-I" + scratch_, "-include", scratch_ + "/exits.h",
         AsOperand(source)});
    if (IsC(source))
      words.insert(words.end(), {"-Werror=implicit-function-declaration",
                                 "-Werror=incompatible-pointer-types"});
    words.insert(words.end(), rest.begin(), rest.end());
    absl::StatusOr<std::string> said =
        RunBuildStep(words, source, IsC(source) ? "gcc" : "g++");
    read_[source] =
        Prerequisites(ReadWholeFile(scratch_ + "/sources").value_or(""));
    return said;
  }

  absl::StatusOr<std::string> Link(Words libraries) {
    libraries.insert(libraries.end(),
                     {"-lm", "-shared", "-Wl,--no-undefined", "-Xlinker",
                      "--version-script=" + scratch_ + "/exports", "-o",
                      scratch_ + "/policy.so"});
    return Compile(path_, libraries);
  }

  // The other C and C++ files that may hold what the policy calls: first those
  // that are named like a header that it includes, and then the rest of its
  // folder. Other policies are not among them.
  Words FilesBeside() {
    namespace fs = std::filesystem;
    constexpr size_t kMostFiles = 32;
    Words candidates;
    for (const std::string& header : read_[path_]) {
      for (const char* suffix : {".c", ".cc", ".cpp"})
        candidates.push_back(fs::path(header).replace_extension(suffix));
    }
    std::error_code error;
    std::set<std::string> in_folder;
    for (fs::directory_iterator
             entry(fs::path(path_).parent_path() / ".", error),
         end;
         !error && entry != end; entry.increment(error))
      in_folder.insert(entry->path().lexically_normal());
    candidates.insert(candidates.end(), in_folder.begin(), in_folder.end());
    Words files;
    for (const std::string& file : candidates) {
      const auto is_same = [&](const std::string& other) {
        return fs::equivalent(file, other, error);
      };
      if (files.size() < kMostFiles &&
          (IsC(file) || LanguageOf(file) == &kCpp) &&
          fs::is_regular_file(file, error) &&
          std::ranges::none_of(files, is_same) &&
          std::ranges::none_of(read_[path_], is_same) &&
          !absl::StrContains(ReadWholeFile(file).value_or(kHooksMacro),
                             kHooksMacro))
        files.push_back(file);
    }
    return files;
  }

  // From an archive the linker takes only what it needs, so a file that has
  // nothing to do with the policy does no harm.
  absl::StatusOr<std::string> LinkWithFilesBeside() {
    Words archive = {"ar", "rc", scratch_ + "/beside.a"};
    Words libraries = {archive.back()};
    std::string errors;
    for (const std::string& file : FilesBeside()) {
      const std::string object =
          absl::StrCat(scratch_, "/", archive.size(), ".o");
      if (const auto said = Compile(file, {"-c", "-o", object}); !said.ok()) {
        absl::StrAppend(&errors, "\n", said.status().message());
        read_.erase(file);
        continue;
      }
      archive.push_back(object);
      if (!IsC(file)) libraries.emplace_back("-lstdc++");
    }
    PAGESIM_RETURN_IF_ERROR(RunBuildStep(archive, path_, "binutils").status());
    absl::StatusOr<std::string> said = Link(libraries);
    if (IsPolicyFailure(said.status()))
      return PolicyFailure(said.status().message(), errors);
    return said;
  }

  // The library itself differs with the host and the folder. So this covers the
  // user's files, and any options in $CC or $CXX.
  uint64_t Digest() const {
    std::string text;
    for (const auto& [source, files] : read_) {
      for (const std::string& file : files)
        text += ReadWholeFile(file).value_or("");
      text += ReadWholeFile(source).value_or("");
    }
    for (const std::string& word : CompilerFor(path_)) {
      if (word.starts_with('-')) text += word;
    }
    return XXH3_64bits(text.data(), text.size());
  }

  std::string path_;
  std::string scratch_;
  std::map<std::string, Words> read_;  // By source file.
};

absl::StatusOr<BuiltPolicy> BuildLibrary(const std::string& path, Warn warn) {
  PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder scratch,
                           TemporaryFolder::Make());
  return LibraryBuilder(path, scratch.path()).Build(warn);
}

}  // namespace

constinit const Language kC = {"c",      {".c"},       kHooksMacro,
                               CStarter, PolicyHeader, BuildLibrary};
constinit const Language kCpp = {"cpp",      {".cpp", ".cc"}, kHooksMacro,
                                 CppStarter, PolicyHeader,    BuildLibrary};

}  // namespace pagesim
