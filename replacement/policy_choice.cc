#include "replacement/policy_choice.h"

#include "replacement/registry.h"

namespace pagesim {

std::span<const PolicyInfo* const> AllPolicies() { return Registry::kInfos; }

absl::StatusOr<PolicyChoice> PolicyChoice::Parse(absl::string_view spec) {
  std::string respelt(spec);
  const std::string name = SpecName(spec);
  for (const PolicyInfo* info : AllPolicies()) {
    for (const char* alias : info->aliases) {
      if (alias != nullptr && name == alias)
        respelt.replace(0, spec.find(':'), info->name);
    }
  }
  return ParseChoice<PolicyChoice>("policy", respelt, AllPolicies());
}

PolicyChoice PolicyNamed(const char* name) {
  return PolicyChoice::Parse(name).value();
}

std::vector<PolicyChoice> PoliciesNamed(
    std::initializer_list<const char*> names) {
  std::vector<PolicyChoice> policies;
  for (const char* name : names) policies.push_back(PolicyNamed(name));
  return policies;
}

}  // namespace pagesim
