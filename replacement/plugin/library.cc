#include "replacement/plugin/library.h"

#include <dlfcn.h>
#include <sys/mman.h>

#include <filesystem>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "base/child.h"
#include "base/status.h"

namespace pagesim {

std::string Library::Path() const {
  return absl::StrCat("/proc/", getpid(), "/fd/", file_.get());
}

absl::Status Library::Open(absl::string_view bytes) {
  file_ = Descriptor(memfd_create("policy", MFD_CLOEXEC));
  if (!file_.is_open() || !WriteAll(file_.get(), bytes))
    return SystemError("cannot copy it");
  handle_ = dlopen(Path().c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle_ != nullptr) return absl::OkStatus();
  return Error(absl::StrReplaceAll(dlerror(), {{Path() + ": ", ""}}));
}

void Library::Close() {
  if (handle_ == nullptr) return;
  dlclose(std::exchange(handle_, nullptr));
  // The loader keeps some C++ libraries for good, and would hand this one back
  // to the next that had its path.
  if (dlopen(Path().c_str(), RTLD_NOW | RTLD_NOLOAD) != nullptr)
    file_.Release();
}

const void* Library::Find(const char* symbol) const {
  return dlsym(handle_, symbol);
}

std::string Library::SourceLine(uintptr_t offset) const {
  std::string address = absl::StrCat("0x", absl::Hex(offset));
  const auto end =
      RunProgram({"addr2line", "--functions", "--demangle", "--basenames",
                  "--pretty-print", "--exe", Path(), address},
                 std::chrono::seconds(5));
  if (!end.ok() || !end->succeeded()) return address;
  const std::vector<std::string> parts =
      absl::StrSplit(end->output, absl::ByString(" (discriminator"));
  return absl::StrReplaceAll(parts[0], {{"\n", ""}, {" at ??:?", ""}});
}

std::string Library::Describe(const CallStack& stack) const {
  constexpr size_t kMostShown = 8;
  std::string text;
  // Of a run of calls in other code, the outermost is the one that was asked
  // for.
  std::string foreign;
  size_t shown = 0;
  for (size_t depth = 0; depth < stack.depth && shown < kMostShown; ++depth) {
    const uintptr_t address = stack.addresses[depth];
    Dl_info info{};
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    if (dladdr(reinterpret_cast<void*>(address), &info) == 0) continue;
    if (info.dli_fname != Path()) {
      const bool is_named =
          info.dli_sname != nullptr && !absl::StartsWith(info.dli_sname, "_");
      foreign = is_named ? absl::StrCat("  in ", info.dli_sname, "\n") : "";
      continue;
    }
    absl::StrAppend(
        &text, std::exchange(foreign, ""), "  in ",
        SourceLine(address - reinterpret_cast<uintptr_t>(info.dli_fbase)),
        "\n");
    ++shown;
  }
  return text;
}

}  // namespace pagesim
