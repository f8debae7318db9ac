#include <xxhash.h>

#include <string>
#include <vector>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/native/events.h"
#include "trace/native/layout.h"
#include "trace/native/native.h"
#include "trace/page_resolver.h"

namespace pagesim {
namespace {

class NativeWriter final : public TraceWriter {
 public:
  NativeWriter(const TraceLabels& labels, ByteSink& sink)
      : labels_(labels), sink_(sink), block_(native::kBlockReferences) {}

  absl::Status Consume(std::span<const Access> accesses) override {
    while (!accesses.empty()) {
      const auto part =
          accesses.first(std::min(accesses.size(), block_.size() - used_));
      PAGESIM_ASSIGN_OR_RETURN(const size_t count,
                               resolver_.Translate(part, &block_[used_]));
      used_ += count;
      accesses = accesses.subspan(part.size());
      if (used_ == block_.size()) PAGESIM_RETURN_IF_ERROR(WriteBlock());
    }
    return absl::OkStatus();
  }

  absl::Status Apply(const Event& event) override {
    return resolver_.Apply(event);
  }

  absl::Status Finish() override {
    if (used_ > 0) PAGESIM_RETURN_IF_ERROR(WriteBlock());
    PAGESIM_RETURN_IF_ERROR(resolver_.CheckNotEmpty());
    std::string tail(native::PaddingAfter(references_), '\0');
    for (const uint64_t checksum : checksums_) AppendBytes(tail, checksum);
    for (const PageAddress& address : resolver_.pages())
      AppendBytes(tail, address.page);
    if (!labels_.process_names.empty()) {
      for (const PageAddress& address : resolver_.pages())
        AppendBytes(tail, address.process);
    }
    for (const auto* names : {&labels_.page_names, &labels_.process_names}) {
      for (const std::string& name : *names) {
        AppendBytes(tail, static_cast<uint32_t>(name.size()));
        tail += name;
      }
    }
    if (version() > 1) {
      const EventLog events = resolver_.TakeEvents();
      tail += EncodeEvents(events);
      AppendBytes(tail,
                  native::Extension{events.entries.size(), labels_.filter});
    }
    AppendBytes(tail, native::Trailer{
                          .references = references_,
                          .pages = resolver_.pages().size(),
                          .page_names = labels_.page_names.size(),
                          .process_names = labels_.process_names.size(),
                          .page_size = labels_.page_size,
                          .from_addresses = labels_.from_addresses ? 1U : 0U,
                          .checksum = 0,
                          .magic = {},
                      });
    tail.resize(tail.size() - sizeof(native::Trailer) +
                offsetof(native::Trailer, checksum));
    AppendBytes(tail, XXH3_64bits(tail.data(), tail.size()));
    return sink_.Write(absl::StrCat(tail, native::kMagic));
  }

 private:
  uint32_t version() const {
    return resolver_.has_events() || labels_.filter > 0 ? 2 : 1;
  }

  absl::Status WriteBlock() {
    if (references_ == 0) {
      const native::Header header{
          LoadBytes<std::array<char, 8>>(native::kMagic.data()), version(), 0};
      PAGESIM_RETURN_IF_ERROR(sink_.Write(AsBytes(std::span(&header, 1))));
    }
    const absl::string_view bytes = AsBytes(std::span(block_).first(used_));
    checksums_.push_back(XXH3_64bits(bytes.data(), bytes.size()));
    references_ += std::exchange(used_, 0);
    return sink_.Write(bytes);
  }

  const TraceLabels& labels_;
  ByteSink& sink_;
  PageResolver resolver_;
  std::vector<Reference> block_;
  size_t used_ = 0;
  uint64_t references_ = 0;
  std::vector<uint64_t> checksums_;
};

}  // namespace

std::unique_ptr<TraceWriter> MakeNativeWriter(const TraceLabels& labels,
                                              ByteSink& sink) {
  return std::make_unique<NativeWriter>(labels, sink);
}

}  // namespace pagesim
