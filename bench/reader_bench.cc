// Each reader, from a file in the page cache to a decoded trace.

#include <benchmark/benchmark.h>
#include <sys/mman.h>

#include <array>
#include <string>

#include "absl/strings/str_cat.h"
#include "base/bytes.h"
#include "base/check.h"
#include "bench/counters.h"
#include "bench/traces.h"
#include "host/descriptor.h"
#include "trace/io/compress.h"
#include "trace/load.h"
#include "trace/save.h"

namespace pagesim {
namespace {

constexpr uint64_t kReferences = 5'000'000;

class DescriptorSink final : public ByteSink {
 public:
  explicit DescriptorSink(int descriptor) : descriptor_(descriptor) {}
  absl::Status Write(absl::string_view bytes) override {
    PAGESIM_CHECK(WriteAll(descriptor_, bytes));
    return absl::OkStatus();
  }
  absl::Status Commit() override { return absl::OkStatus(); }

 private:
  int descriptor_;
};

// pagesim does not write this format. Each reference becomes one fetch.
void WriteChampsim(const Trace& trace, ByteSink& sink) {
  std::string bytes;
  for (Position at = 0; at < trace.references().size(); ++at) {
    AppendBytes(bytes,
                std::array<uint64_t, 8>{
                    Number(trace.AccessAt(at).page) * kDefaultPageSize + 1});
  }
  PAGESIM_CHECK(sink.Write(bytes).ok());
}

void ReadFile(benchmark::State& state, const Format* format, const char* suffix,
              const Recipe& recipe) {
  const Descriptor file(memfd_create("trace", 0));
  const auto sink =
      CompressedAsNamed(suffix, std::make_unique<DescriptorSink>(file.get()));
  if (format->make_writer != nullptr) {
    PAGESIM_CHECK(SaveTrace(Generated(recipe), *format, *sink).ok());
  } else {
    WriteChampsim(Generated(recipe), *sink);
  }
  const int64_t bytes = lseek(file.get(), 0, SEEK_END);
  ReadOptions options;
  options.format = format->name;
  while (state.KeepRunning()) {
    lseek(file.get(), 0, SEEK_SET);
    PAGESIM_CHECK(LoadTrace(FromDescriptor(dup(file.get())), options)
                      .value()
                      .trace.references()
                      .size() == recipe.references);
  }
  CountReferences(state, recipe.references);
  state.SetBytesProcessed(bytes * state.iterations());
}

void Register(const std::string& name, const Format* format, const char* suffix,
              const Recipe& recipe) {
  benchmark::RegisterBenchmark(
      absl::StrCat("read/", format->name, suffix, "/", name).c_str(), ReadFile,
      format, suffix, recipe)
      ->Unit(benchmark::kMillisecond)
      ->UseRealTime();
}

[[maybe_unused]] const bool kReadersAreRegistered = [] {
  const Recipe few{.workloads = {"zipf:pages=4000"},
                   .references = kReferences,
                   .write_share = 0.3};
  for (const Format* format : AllFormats()) {
    if (format->make_writer != nullptr) Register("pages:4000", format, "", few);
  }
  Register("pages:4000", FindFormat("champsim").value(), "", few);
  const Format* binary = FindFormat("oracle-general").value();
  for (const char* suffix : {".gz", ".zst"})
    Register("pages:4000", binary, suffix, few);
  Register("pages:4000", FindFormat("pages").value(), ".xz",
           {.workloads = few.workloads, .references = kReferences / 10});
  Register("pages:1M", binary, "",
           {.workloads = {"zipf:pages=1M"}, .references = 4 * kReferences});
  Register("pages:1M/hashed", binary, "",
           {.workloads = {"zipf:pages=1M"},
            .references = 4 * kReferences,
            .hashed = true});
  return true;
}();

}  // namespace

}  // namespace pagesim
