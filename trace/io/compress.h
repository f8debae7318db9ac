#ifndef PAGESIM_TRACE_IO_COMPRESS_H_
#define PAGESIM_TRACE_IO_COMPRESS_H_

#include <memory>

#include "absl/strings/string_view.h"
#include "host/byte_sink.h"

namespace pagesim {

// `path` without a final .gz, .xz or .zst.
absl::string_view WithoutArchiveSuffix(absl::string_view path);

// `sink` behind the compressor that the end of `path` names, if it names one.
std::unique_ptr<ByteSink> CompressedAsNamed(absl::string_view path,
                                            std::unique_ptr<ByteSink> sink);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_COMPRESS_H_
