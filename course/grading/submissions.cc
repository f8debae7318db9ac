#include "course/grading/submissions.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <functional>

#include "absl/strings/match.h"
#include "base/io/whole_file.h"
#include "base/status.h"
#include "replacement/plugin/language.h"

namespace pagesim {
namespace {

namespace fs = std::filesystem;

bool IsHidden(const fs::path& path) {
  const std::string name = path.filename();
  return absl::StartsWith(name, ".") || name == "__MACOSX";
}

bool IsReadable(const std::string& file) {
  std::error_code ignored;
  return fs::is_regular_file(file, ignored) && access(file.c_str(), R_OK) == 0;
}

// Keeps only the files that pass, if any does.
template <typename Test>
void Prefer(std::vector<std::string>& files, Test passes) {
  if (std::ranges::any_of(files, passes))
    std::erase_if(files, std::not_fn(passes));
}

// Java's hooks may stand in an abstract class. The policy is then the class
// that extends it.
std::string ConcreteFor(const std::string& file, std::vector<std::string> all) {
  const std::string name = fs::path(file).stem();
  const auto has = [](const std::string& source, const std::string& text) {
    return IsReadable(source) &&
           absl::StrContains(ReadWholeFile(source).value_or(""), text);
  };
  if (LanguageOf(file) != &kJava || !has(file, "abstract class " + name))
    return file;
  std::erase_if(all, [&](const std::string& other) {
    return !has(other, "extends " + name);
  });
  return all.size() == 1 ? all[0] : file;
}

Submission PolicyIn(const fs::path& folder, const std::string& wanted) {
  std::vector<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (IsHidden(entry->path())) {
      entry.disable_recursion_pending();
    } else if (LanguageOf(entry->path().string()) != nullptr) {
      files.push_back(entry->path());
    }
  }
  const std::vector<std::string> all = files;
  Prefer(files,
         [&](const fs::path& file) { return file.filename() == wanted; });
  Prefer(files, [](const std::string& file) {
    return IsReadable(file) &&
           absl::StrContains(ReadWholeFile(file).value_or(""),
                             LanguageOf(file)->mark_of_policy);
  });
  // A script beside a C file is more likely to draw its charts.
  Prefer(files, [](const std::string& file) {
    return LanguageOf(file) == &kC || LanguageOf(file) == &kCpp;
  });
  if (files.size() == 1)
    return {folder.filename(), ConcreteFor(files[0], all), ""};
  return {folder.filename(), "",
          absl::StrCat("Expected one file with a policy",
                       wanted.empty() ? "" : ", ", wanted, ", and found ",
                       files.size(), ".")};
}

Submission SubmissionAt(const fs::path& path, const Rubric& rubric) {
  std::error_code ignored;
  const bool is_folder = fs::is_directory(path, ignored);
  if (rubric.grades_simulators())
    return is_folder
               ? Submission{path.filename(), path, ""}
               : Submission{
                     path.filename(), "",
                     "This is no folder. A simulator needs one of its own."};
  if (!is_folder && LanguageOf(path.string()) == nullptr)
    return {path.filename(), "",
            "This is neither a policy's file nor a folder."};
  const Submission found = is_folder ? PolicyIn(path, rubric.file)
                                     : Submission{path.filename(), path, ""};
  return found.path.empty() || IsReadable(found.path)
             ? found
             : Submission{found.name, "", "Its file cannot be read."};
}

}  // namespace

absl::StatusOr<std::vector<Submission>> SubmissionsIn(const std::string& folder,
                                                      const Rubric& rubric) {
  std::vector<Submission> submissions;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!IsHidden(entry->path()))
      submissions.push_back(SubmissionAt(entry->path(), rubric));
  }
  if (error) return Error(folder, ": ", error.message());
  if (submissions.empty()) return Error(folder, ": the folder is empty");
  std::ranges::sort(submissions, {}, &Submission::name);
  return submissions;
}

}  // namespace pagesim
