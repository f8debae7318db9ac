#ifndef PAGESIM_TRACE_RECORDING_SYMBOLS_H_
#define PAGESIM_TRACE_RECORDING_SYMBOLS_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "trace/call_stacks.h"

namespace pagesim {

// The names and lines that a program or a library has for its code. They come
// from the file itself, or from the file in /usr/lib/debug with its build id.
class Symbols {
 public:
  // A file that is no ELF file, or no longer has that inode, has no names.
  Symbols(std::string path, uint64_t inode);
  ~Symbols();

  // The place of the instruction at an offset in the file. If it has been
  // inlined, the calls that it was inlined through come first.
  std::vector<CodePlace> PlacesAt(uint64_t offset);

 private:
  class Tables;

  std::string path_;
  std::unique_ptr<Tables> tables_;  // Null if there are no names.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_SYMBOLS_H_
