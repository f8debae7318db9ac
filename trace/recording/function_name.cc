#include "trace/recording/function_name.h"

#include <cxxabi.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"

namespace pagesim {
namespace {

constexpr absl::string_view kOperator = "operator";

// It keeps the brackets that are part of an operator's name.
std::string WithoutBrackets(absl::string_view name) {
  std::string kept;
  for (int depth = 0; !name.empty();) {
    size_t length = 1;
    if (absl::StartsWith(name, kOperator)) {
      length = absl::StartsWith(name, "operator()")
                   ? kOperator.size() + 2
                   : std::min(name.find_first_not_of("<>=-", kOperator.size()),
                              name.size());
    }
    depth += name[0] == '<' || name[0] == '(' ? 1 : 0;
    if (depth == 0) kept.append(name.data(), length);
    depth -= name[0] == '>' || name[0] == ')' ? 1 : 0;
    name.remove_prefix(length);
  }
  return kept;
}

}  // namespace

std::string FunctionName(absl::string_view symbol) {
  // A library adds a version, as in "memcpy@@GLIBC_2.14".
  std::string name(symbol.substr(0, symbol.find('@')));
  // A compiler adds such a word to a part or a variant of a function.
  for (const char* suffix :
       {".cold", ".constprop.", ".isra.", ".part.", ".lto_priv.", ".llvm."})
    name = name.substr(0, name.find(suffix));
  if (!absl::StartsWith(name, "_Z")) return name;
  const std::unique_ptr<char, void (*)(void*)> whole(
      abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
  if (whole == nullptr) return name;
  name = absl::StrReplaceAll(
      WithoutBrackets(absl::StrReplaceAll(
          whole.get(), {{"(anonymous namespace)::", ""}, {"[abi:cxx11]", ""}})),
      {{" const", ""}, {" &&", ""}, {" &", ""}});
  absl::StripTrailingAsciiWhitespace(&name);
  // The type of a template's result comes first.
  const size_t blank = name.rfind(' ', name.find(std::string(kOperator)));
  return blank == std::string::npos ? name : name.substr(blank + 1);
}

}  // namespace pagesim
