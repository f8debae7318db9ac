#include "replacement/plugin/policy_file.h"

#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/io/whole_file.h"
#include "base/status.h"
#include "replacement/plugin/instance.h"

namespace pagesim {
namespace {

class PluginCode final : public ExternalCode {
 public:
  PluginCode(std::string name, std::string bytes)
      : name_(std::move(name)), bytes_(std::move(bytes)) {}

  std::unique_ptr<ExternalPolicy> Start(
      const PolicySetup& setup) const override {
    return StartPlugin(name_, bytes_, setup);
  }

 private:
  std::string name_;
  std::string bytes_;
};

}  // namespace

std::string PolicyFileOf(absl::string_view spec) {
  spec = absl::StripAsciiWhitespace(spec);
  // A folder's name may hold a colon.
  for (size_t end = spec.size(); end != absl::string_view::npos && end > 0;
       end = spec.rfind(':', end - 1)) {
    const absl::string_view path = spec.substr(0, end);
    if (IsPolicySource(path) || absl::EndsWith(path, ".so"))
      return std::string(path);
  }
  return "";
}

absl::StatusOr<PolicyChoice> LoadPolicy(absl::string_view spec, Warn warn) {
  const std::string path = PolicyFileOf(spec);
  if (path.empty()) return PolicyChoice::Parse(spec);
  const absl::string_view settings =
      absl::StripAsciiWhitespace(spec).substr(path.size());
  PAGESIM_ASSIGN_OR_RETURN(
      Arguments arguments,
      Arguments::Parse(absl::StrCat("file", settings), External::kParameters));
  arguments.Rename(path);
  PAGESIM_ASSIGN_OR_RETURN(std::string bytes, IsPolicySource(path)
                                                  ? CompilePolicy(path, warn)
                                                  : ReadWholeFile(path));
  return PolicyChoice{&External::kInfo, std::move(arguments),
                      std::make_shared<PluginCode>(path, std::move(bytes))};
}

}  // namespace pagesim
