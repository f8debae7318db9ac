#ifndef PAGESIM_REPLACEMENT_PLUGIN_COMPILE_H_
#define PAGESIM_REPLACEMENT_PLUGIN_COMPILE_H_

#include <cstdint>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// The texts of pagesim_policy.h and starter.c.
absl::string_view PolicyHeader();
absl::string_view StarterPolicy();

// Whether a name ends as a C or C++ file does.
bool IsPolicySource(absl::string_view path);

using Warn = absl::FunctionRef<void(absl::string_view)>;

struct PolicyLibrary {
  std::string bytes;    // Of a shared library.
  uint64_t digest = 0;  // See ExternalCode.
};

// It is built by $CC or $CXX, or else cc or c++.
// A compile error is a PolicyFailure with the compiler's message.
absl::StatusOr<PolicyLibrary> CompilePolicy(const std::string& path, Warn warn);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_COMPILE_H_
