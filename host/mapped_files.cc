#include "host/mapped_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

#include "base/status.h"
#include "host/descriptor.h"
#include "host/leftovers.h"

namespace pagesim {
namespace {

constexpr absl::string_view kFileChanged =
    "a trace's file was truncated or overwritten while it was in use; run the "
    "command again, and leave the file alone until it ends";

// A fixed table, so that a signal handler can read it. Files beyond it go
// unwatched.
struct WatchedFile {
  std::atomic<int> descriptor = -1;
  struct stat when_mapped{};
};
std::array<WatchedFile, 256> watched_files;
std::mutex watched_files_mutex;
std::atomic<bool> unmapped_file_changed = false;

bool HasChanged(const WatchedFile& file) {
  const int descriptor = file.descriptor;
  struct stat now{};
  return descriptor >= 0 && fstat(descriptor, &now) == 0 &&
         (now.st_size != file.when_mapped.st_size ||
          now.st_mtim.tv_sec != file.when_mapped.st_mtim.tv_sec ||
          now.st_mtim.tv_nsec != file.when_mapped.st_mtim.tv_nsec);
}

bool AnyHasChanged() {
  return unmapped_file_changed ||
         std::ranges::any_of(watched_files, HasChanged);
}

void OnCrashSignal(int signal) {
  ExitIfMappedFileChanged();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

MappedFileWatch::MappedFileWatch(int descriptor) {
  const std::lock_guard lock(watched_files_mutex);
  while (slot_ < watched_files.size() && watched_files[slot_].descriptor >= 0)
    ++slot_;
  if (slot_ == watched_files.size()) return;
  fstat(descriptor, &watched_files[slot_].when_mapped);
  watched_files[slot_].descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

MappedFileWatch::~MappedFileWatch() {
  if (slot_ == watched_files.size()) return;
  const std::lock_guard lock(watched_files_mutex);
  if (HasChanged(watched_files[slot_])) unmapped_file_changed = true;
  const Descriptor closed(watched_files[slot_].descriptor.exchange(-1));
}

absl::Status CheckMappedFiles() {
  const std::lock_guard lock(watched_files_mutex);
  return AnyHasChanged() ? Error(kFileChanged) : absl::OkStatus();
}

void ExitIfMappedFileChanged() {
  if (!AnyHasChanged()) return;
  // Several threads may crash at once, and one message is enough.
  static std::atomic<bool> is_exiting = false;
  while (is_exiting.exchange(true)) pause();
  for (const absl::string_view part : {{"pagesim: "}, kFileChanged, {"\n"}})
    WriteAll(STDERR_FILENO, part);
  ClearUpLeftovers();
  _exit(kBadUsageOrInputStatus);
}

void BlameCrashesOnChangedFiles() {
  for (const int signal : {SIGBUS, SIGSEGV, SIGABRT})
    std::signal(signal, OnCrashSignal);
}

}  // namespace pagesim
