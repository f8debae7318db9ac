#ifndef PAGESIM_TRACE_OPERATION_H_
#define PAGESIM_TRACE_OPERATION_H_

#include <cstdint>

namespace pagesim {

// What a record's code or word stands for.
enum class Operation : uint8_t {
  kRead,
  kWrite,
  kFetch,
  kOther,    // It is valid, and no reference.
  kUnknown,  // It is an error.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_OPERATION_H_
