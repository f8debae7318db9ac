#ifndef PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_
#define PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "base/backtrace.h"
#include "base/descriptor.h"

namespace pagesim {

// A private copy of a shared library, with global variables of its own. It
// lives in memory, so a crash leaves no file behind.
class Library {
 public:
  Library() = default;
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library() { Close(); }

  // These two run the library's own constructors and destructors.
  absl::Status Open(absl::string_view bytes);
  void Close();

  // Null if there is no such symbol.
  const void* Find(const char* symbol) const;

  // The calls of `stack` out to the library's outermost, a line each, with
  // source lines where addr2line can give them. Empty if none is the library's.
  std::string Describe(const CallStack& stack) const;

 private:
  std::string Path() const;
  std::string SourceLine(uintptr_t offset) const;

  Descriptor file_;
  void* handle_ = nullptr;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_
