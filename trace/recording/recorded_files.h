#ifndef PAGESIM_TRACE_RECORDING_RECORDED_FILES_H_
#define PAGESIM_TRACE_RECORDING_RECORDED_FILES_H_

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"
#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "trace/emitter.h"
#include "trace/recording/tool/wire.h"

namespace pagesim {

// The event that a message stands for, as far as its range.
Event EventOf(Event::Kind kind, const WireMessage& message, ProcessId process,
              const Emitter& out);

// Turns the tool's messages about files into references and events. A file is
// deleted once no folder has it and no recorded process has it open.
class RecordedFiles {
 public:
  // The device and the inode. The system may use them again after a deletion.
  using Key = std::pair<uint64_t, uint64_t>;
  // Those of one process. Each entry keeps its file open.
  using Descriptors = absl::btree_map<uint64_t, Key>;

  explicit RecordedFiles(Emitter& out) : out_(out) {}

  // Notes what a message says of its file and its descriptor. Every message
  // that has a file must come here first.
  void Learn(WireKind kind, const WireMessage& message, absl::string_view name,
             Descriptors& descriptors, ProcessId process);
  Descriptors Copy(const Descriptors& descriptors);
  void Close(Descriptors& descriptors, uint64_t first, uint64_t last,
             ProcessId process);
  void DeleteIfUnused(const WireMessage& message, ProcessId process);

  // For kWireSent and kWireReceived.
  void Pass(const WireMessage& message, bool is_sent) {
    files_[KeyOf(message)].in_sockets += is_sent ? 1 : -1;
  }

  absl::Status Map(const WireMessage& message, ProcessId process);
  // For kSync, kPunch and kUncache.
  void Apply(Event::Kind kind, const WireMessage& message, ProcessId process);
  absl::Status Advise(const WireMessage& message, ProcessId process);
  void SyncAll(ProcessId process);
  absl::Status Transfer(const WireMessage& message, bool is_write,
                        ProcessId process);

 private:
  struct File {
    std::string name;
    FileId id = kNoFile;  // It gets one when its pages are first wanted.
    size_t descriptors = 0;
    int64_t in_sockets = 0;
    bool is_unlinked = false;
  };

  static Key KeyOf(const WireMessage& message) {
    return {message.file.device, message.file.inode};
  }
  absl::StatusOr<FileId> IdOf(const WireMessage& message, ProcessId process);
  void DeleteIfUnused(Key key, ProcessId process);
  void Delete(const File& file, ProcessId process);
  void EmitOnWholeFile(Event::Kind kind, FileId file, ProcessId process);

  Emitter& out_;
  absl::flat_hash_map<Key, File> files_;
  absl::btree_set<FileId> may_be_dirty_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_RECORDED_FILES_H_
