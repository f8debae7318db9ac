#include "trace/recording/recorded_files.h"

#include <algorithm>
#include <vector>

#include "base/status.h"

namespace pagesim {

Event EventOf(Event::Kind kind, const WireMessage& message, ProcessId process,
              const Emitter& out) {
  return {.kind = kind,
          .process = process,
          .first = message.first,
          .last = message.last,
          .page_shift = out.page_shift(),
          .shares_pages = true};
}

void RecordedFiles::Learn(WireKind kind, const WireMessage& message,
                          absl::string_view name, Descriptors& descriptors,
                          ProcessId process) {
  const Key key = KeyOf(message);
  if (message.descriptor >= 0) {
    const auto number = static_cast<uint64_t>(message.descriptor);
    if (const auto found = descriptors.find(number);
        found != descriptors.end() && found->second != key)
      Close(descriptors, number, number, process);
    if (descriptors.emplace(number, key).second) ++files_[key].descriptors;
  }
  File& file = files_[key];
  const bool is_unlinked = (message.flags & kWireIsUnlinked) != 0;
  // A file with a name has the inode of one that had none, so that one is gone.
  // Its last descriptor may have been closed by an exec, or by a kill.
  if (file.is_unlinked && !is_unlinked &&
      (kind == kWireOpen || kind == kWireInherited)) {
    if (file.descriptors > 1) Delete(file, process);
    file = {.name = "", .descriptors = file.descriptors};
  }
  if (!name.empty()) file.name = std::string(name);
  file.is_unlinked = is_unlinked || (file.is_unlinked && kind != kWireLinks);
}

RecordedFiles::Descriptors RecordedFiles::Copy(const Descriptors& descriptors) {
  for (const auto& [number, key] : descriptors) ++files_[key].descriptors;
  return descriptors;
}

void RecordedFiles::Close(Descriptors& descriptors, uint64_t first,
                          uint64_t last, ProcessId process) {
  for (auto at = descriptors.lower_bound(first);
       at != descriptors.end() && at->first <= last;
       at = descriptors.erase(at)) {
    --files_[at->second].descriptors;
    DeleteIfUnused(at->second, process);
  }
}

void RecordedFiles::DeleteIfUnused(const WireMessage& message,
                                   ProcessId process) {
  DeleteIfUnused(KeyOf(message), process);
}

void RecordedFiles::DeleteIfUnused(Key key, ProcessId process) {
  const File& file = files_[key];
  if (!file.is_unlinked || file.descriptors > 0 || file.in_sockets > 0) return;
  Delete(file, process);
  // One with an id may still be mapped, and be reached again that way.
  if (file.id == kNoFile) files_.erase(key);
}

void RecordedFiles::Delete(const File& file, ProcessId process) {
  if (file.id != kNoFile)
    EmitOnWholeFile(Event::Kind::kDelete, file.id, process);
  may_be_dirty_.erase(file.id);
}

void RecordedFiles::EmitOnWholeFile(Event::Kind kind, FileId file,
                                    ProcessId process) {
  out_.AddEvent({.kind = kind,
                 .process = process,
                 .page_shift = out_.page_shift(),
                 .file = file,
                 .shares_pages = true});
}

absl::StatusOr<FileId> RecordedFiles::IdOf(const WireMessage& message,
                                           ProcessId process) {
  File& file = files_[KeyOf(message)];
  if (file.id == kNoFile) {
    PAGESIM_ASSIGN_OR_RETURN(
        file.id, out_.NewFile(file.name.empty() ? "unnamed" : file.name));
    if ((message.flags & kWireIsInMemory) != 0)
      EmitOnWholeFile(Event::Kind::kTmpfs, file.id, process);
  }
  if (message.file.size > 0)
    out_.NoteSize(
        file.id,
        std::min<uint64_t>(((message.file.size - 1) >> out_.page_shift()) + 1,
                           Access::kMostFilePages));
  return file.id;
}

absl::Status RecordedFiles::Map(const WireMessage& message, ProcessId process) {
  Event map = EventOf(Event::Kind::kMap, message, process, out_);
  map.is_writable = (message.flags & kWireWritable) != 0;
  map.is_executable = (message.flags & kWireExecutable) != 0;
  map.is_stack = (message.flags & kWireStack) != 0;
  map.is_heap = (message.flags & kWireHeap) != 0;
  map.shuns_huge_pages = (message.flags & kWireShunsHugePages) != 0;
  const bool is_shared = (message.flags & kWireShared) != 0;
  if ((message.flags & kWireHasFile) != 0) {
    PAGESIM_ASSIGN_OR_RETURN(map.file, IdOf(message, process));
    map.backing = is_shared ? Backing::kFile : Backing::kPrivateFile;
    map.to = message.place;
    if (is_shared) may_be_dirty_.insert(map.file);
  } else if (is_shared) {
    return out_.MapSharedMemory(map);
  } else {
    map.reads_zeros = true;
  }
  out_.AddEvent(map);
  return absl::OkStatus();
}

void RecordedFiles::Apply(Event::Kind kind, const WireMessage& message,
                          ProcessId process) {
  Event event = EventOf(kind, message, process, out_);
  if ((message.flags & kWireHasFile) != 0) {
    event.file = files_[KeyOf(message)].id;
    if (event.file == kNoFile) return;
  }
  out_.AddEvent(event);
}

absl::Status RecordedFiles::Advise(const WireMessage& message,
                                   ProcessId process) {
  Event event = EventOf(Event::Kind::kAdvise, message, process, out_);
  event.to = message.place;
  if ((message.flags & kWireHasFile) != 0) {
    PAGESIM_ASSIGN_OR_RETURN(event.file, IdOf(message, process));
  }
  out_.AddEvent(event);
  return absl::OkStatus();
}

void RecordedFiles::SyncAll(ProcessId process) {
  for (const FileId file : may_be_dirty_)
    EmitOnWholeFile(Event::Kind::kSync, file, process);
}

// The kernel copies a page at a time, so the file's pages and the buffer's come
// in turn.
absl::Status RecordedFiles::Transfer(const WireMessage& message, bool is_write,
                                     ProcessId process) {
  if (out_.options().ignores_events) return absl::OkStatus();
  PAGESIM_ASSIGN_OR_RETURN(const FileId file, IdOf(message, process));
  if (is_write) may_be_dirty_.insert(file);
  Event call = EventOf(Event::Kind::kWillRead, message, process, out_);
  call.file = file;
  if (!is_write && call.first_page() < call.last_page()) out_.AddEvent(call);
  const uint64_t offset_mask = (uint64_t{1} << out_.page_shift()) - 1;
  const uint64_t old_size = message.file.size;
  for (uint64_t first = message.first; first <= message.last && !out_.done();
       first = (first | offset_mask) + 1) {
    const uint64_t last = std::min<uint64_t>(first | offset_mask, message.last);
    const auto touch_buffer = [&] {
      return message.place == 0
                 ? absl::OkStatus()
                 : out_.AddBytes(message.place + (first - message.first),
                                 last - first + 1, !is_write, process);
    };
    const bool keeps_old_bytes =
        (first & ~offset_mask) < std::min(first, old_size) ||
        (last != (first | offset_mask) && last + 1 < old_size);
    if (is_write) PAGESIM_RETURN_IF_ERROR(touch_buffer());
    PAGESIM_RETURN_IF_ERROR(
        out_.AddCall({VirtualPage{first >> out_.page_shift()}, process, file},
                     is_write, is_write && !keeps_old_bytes));
    if (!is_write) PAGESIM_RETURN_IF_ERROR(touch_buffer());
  }
  return absl::OkStatus();
}

}  // namespace pagesim
