#ifndef PAGESIM_BASE_VERSION_H_
#define PAGESIM_BASE_VERSION_H_

namespace pagesim {

inline constexpr const char* kVersion = "0.1.0";

}  // namespace pagesim

#endif  // PAGESIM_BASE_VERSION_H_
