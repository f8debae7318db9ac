#ifndef PAGESIM_REPLACEMENT_POLICY_CHOICE_H_
#define PAGESIM_REPLACEMENT_POLICY_CHOICE_H_

#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/spec.h"
#include "replacement/policy.h"

namespace pagesim {

// The registry's policies, in its order.
std::span<const PolicyInfo* const> AllPolicies();

// A policy with its parameters.
struct PolicyChoice {
  const PolicyInfo* info = nullptr;
  Arguments arguments;
  std::shared_ptr<const ExternalCode> code = nullptr;  // If it is external.
  std::vector<PolicyChoice> advisers = {};

  bool is_randomised() const;
  bool sees_future() const;
  bool takes_predictions() const;

  // Reads "lru" or "name:key=value", in any letter case. An alias gives its
  // policy under that policy's own name. Advisers follow plus signs, as in
  // "combine+fifo+lru".
  static absl::StatusOr<PolicyChoice> Parse(absl::string_view spec);
};

// The names must be the registry's.
PolicyChoice PolicyNamed(const char* name);
std::vector<PolicyChoice> PoliciesNamed(
    std::initializer_list<const char*> names);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICY_CHOICE_H_
