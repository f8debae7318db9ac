#include "host/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

#include "absl/time/clock.h"
#include "base/status.h"
#include "host/descriptor.h"
#include "host/leftovers.h"
#include "host/mapped_files.h"

namespace pagesim {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;

class DirectFile : public ByteSink {
 public:
  explicit DirectFile(int descriptor) : file_(descriptor) {}

  absl::Status Write(absl::string_view bytes) final {
    return WriteAll(file_.get(), bytes) ? absl::OkStatus()
                                        : SystemError("cannot write");
  }
  absl::Status Commit() override { return CheckMappedFiles(); }

 protected:
  Descriptor file_;
};

class AtomicFile final : public DirectFile {
 public:
  explicit AtomicFile(fs::path target)
      : DirectFile(-1),
        target_(std::move(target)),
        temporary_(target_.parent_path() /
                   absl::StrCat(".pagesim-", getpid(), "-",
                                absl::GetCurrentTimeNanos())) {
    SetUnfinishedFile(temporary_.c_str());
  }
  ~AtomicFile() override {
    unlink(temporary_.c_str());
    SetUnfinishedFile(nullptr);
  }

  // Where the file system allows, the file has no name until Commit, so that
  // even SIGKILL leaves nothing.
  absl::Status Open(const struct stat* replaced) {
    file_ = Descriptor(open(target_.parent_path().c_str(),
                            O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode));
    is_nameless_ = file_.is_open() && access(ProcPath().c_str(), F_OK) == 0;
    if (!is_nameless_) {
      file_ = Descriptor(open(temporary_.c_str(),
                              O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC,
                              kNewFileMode));
    }
    if (!file_.is_open()) return SystemError("cannot create");
    if (replaced != nullptr)
      fchmod(file_.get(), replaced->st_mode & ACCESSPERMS);
    return absl::OkStatus();
  }

  absl::Status Commit() override {
    PAGESIM_RETURN_IF_ERROR(CheckMappedFiles());
    const bool done =
        fsync(file_.get()) == 0 &&
        (!is_nameless_ || linkat(AT_FDCWD, ProcPath().c_str(), AT_FDCWD,
                                 temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0) &&
        close(file_.Release()) == 0 &&
        rename(temporary_.c_str(), target_.c_str()) == 0;
    return done ? absl::OkStatus() : SystemError("cannot write");
  }

 private:
  std::string ProcPath() const {
    return absl::StrCat("/proc/self/fd/", file_.get());
  }

  fs::path target_;
  fs::path temporary_;
  bool is_nameless_ = false;
};

bool Examine(const std::string& path, int standard_stream,
             struct stat& status) {
  return (path == "-" ? fstat(standard_stream, &status)
                      : stat(path.c_str(), &status)) == 0;
}

}  // namespace

absl::StatusOr<std::unique_ptr<ByteSink>> CreateFile(const std::string& path) {
  struct stat status{};
  const bool exists = Examine(path, STDOUT_FILENO, status);
  const bool is_standard_output = path == "-" || path == "/dev/stdout";
  if (is_standard_output || (exists && !S_ISREG(status.st_mode))) {
    const int descriptor = is_standard_output
                               ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                               : open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) return SystemError("cannot open");
    return std::make_unique<DirectFile>(descriptor);
  }
  // A rename would replace a read-only file, and a link rather than its target.
  if (exists && access(path.c_str(), W_OK) != 0)
    return SystemError("cannot replace");
  std::error_code error;
  const fs::path absolute = fs::absolute(path, error);
  auto file = std::make_unique<AtomicFile>(
      exists ? fs::canonical(absolute, error) : absolute);
  if (error) return Error("cannot create: ", error.message());
  PAGESIM_RETURN_IF_ERROR(file->Open(exists ? &status : nullptr));
  return file;
}

absl::Status CheckCreatable(const std::string& path) {
  // A pipe must be opened only once.
  std::error_code ignored;
  if (path.empty() || path == "-" || fs::is_fifo(path, ignored))
    return absl::OkStatus();
  return At(path, CreateFile(path).status());
}

bool WouldOverwrite(const std::string& output, const std::string& input) {
  struct stat to{};
  struct stat from{};
  return Examine(output, STDOUT_FILENO, to) &&
         Examine(input, STDIN_FILENO, from) && S_ISREG(to.st_mode) &&
         to.st_dev == from.st_dev && to.st_ino == from.st_ino;
}

}  // namespace pagesim
