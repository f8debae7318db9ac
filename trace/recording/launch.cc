#include "trace/recording/launch.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "base/status.h"
#include "base/text.h"
#include "host/child.h"
#include "trace/access.h"
#include "trace/recording/tool/wire.h"

namespace pagesim {
namespace {

// Our tool is built only for the host's own word size.
bool Is32BitProgram(const std::string& path) {
  constexpr absl::string_view kElf32 = "\177ELF\1";
  std::array<char, kElf32.size()> start{};
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return read(file.get(), start.data(), start.size()) > 0 &&
         absl::string_view(start.data(), start.size()) == kElf32;
}

// Empty if Lackey is to be used.
absl::StatusOr<std::optional<RecordingTool>> ChooseTool(
    const Recording& recording, const ReadOptions& options) {
  PAGESIM_ASSIGN_OR_RETURN(const std::string program,
                           FindProgram(recording.command[0]));
  if (recording.uses_lackey) return std::nullopt;
  absl::StatusOr<RecordingTool> tool =
      Is32BitProgram(program) ? Error(program, " is a 32-bit program")
                              : FindOrBuildTool();
  if (tool.ok()) return *std::move(tool);
  if (recording.follows_children || recording.keeps_stacks)
    return At(
        absl::StrCat(recording.follows_children ? "--children" : "--stacks",
                     " needs pagesim's own recorder"),
        tool.status());
  options.note(
      absl::StrCat("recording with Lackey, which is far slower than pagesim's "
                   "own recorder: ",
                   tool.status().message()));
  return std::nullopt;
}

std::vector<std::string> LackeyOptions(int channel) {
  return {"--tool=lackey", "--trace-mem=yes", "--basic-counts=no",
          "--child-silent-after-fork=yes", absl::StrCat("--log-fd=", channel)};
}

std::vector<std::string> ToolOptions(const RecordingTool& tool,
                                     const Recording& recording,
                                     const ReadOptions& options, int channel) {
  // Valgrind looks for a tool in a folder of its own. $VALGRIND_LIB could name
  // another, but the program would see that. So the tool's name climbs out.
  std::string to_root = "..";
  for (int level = 0; level < 20; ++level) to_root += "/..";
  std::vector<std::string> words = {
      "--tool=" + to_root + tool.stem,
      "--quiet",
      "--sigill-diagnostics=yes",
      absl::StrCat("--log-fd=", channel),
      absl::StrCat("--socket=", channel),
      absl::StrCat("--page-shift=", std::countr_zero(options.page_size.value_or(
                                        kDefaultPageSize)))};
  // A limit counts the references before the filter, so it needs them all.
  if (recording.filter > 0 && options.limit == UINT64_MAX)
    words.push_back(absl::StrCat("--filter=", recording.filter));
  if (recording.keeps_stacks) words.emplace_back("--stacks");
  if (options.data_only) words.emplace_back("--data-only");
  if (options.ignores_events) words.emplace_back("--no-events");
  if (recording.follows_children)
    words.insert(words.end(), {"--children", "--trace-children=yes"});
  return words;
}

// The trace travels on a descriptor of its own, so that nothing the program
// prints can get into it.
struct Channel {
  Descriptor from_valgrind;
  Descriptor to_pagesim;
};

absl::StatusOr<Channel> OpenChannel(bool keeps_messages_whole) {
  std::array<int, 2> ends{};
  if ((keeps_messages_whole
           ? socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data())
           : pipe2(ends.data(), O_CLOEXEC)) != 0)
    return SystemError("cannot make a pipe");
  // Only a hint: the system gives a socket as much of this as it allows.
  constexpr int kRoom = 4 << 20;
  setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &kRoom, sizeof(kRoom));
  return Channel{Descriptor(ends[0]), Descriptor(ends[1])};
}

absl::StatusOr<pid_t> StartValgrind(const std::string& valgrind,
                                    std::vector<std::string> words,
                                    const std::vector<std::string>& command,
                                    Descriptor log) {
  // Valgrind would otherwise keep the stack to 16 MB.
  rlimit stack{};
  getrlimit(RLIMIT_STACK, &stack);
  const uint64_t stack_bytes = std::min<uint64_t>(
      stack.rlim_cur, uint64_t{kWireMostStackMebibytes} << 20);
  // Unless every register is exact at every instruction, Valgrind drops a load
  // whose value is unused, and a program that resumes after SIGSEGV goes wrong.
  words.insert(words.begin(), {valgrind, "--command-line-only=yes", "--vgdb=no",
                               "--px-default=allregs-at-each-insn",
                               absl::StrCat("--main-stacksize=", stack_bytes)});
  words.emplace_back("--");
  words.insert(words.end(), command.begin(), command.end());
  return StartProgram(std::move(words), [&] { fcntl(log.get(), F_SETFD, 0); });
}

}  // namespace

absl::StatusOr<Launched> LaunchUnderValgrind(const Recording& recording,
                                             const ReadOptions& options) {
  const absl::StatusOr<std::string> valgrind = FindProgram("valgrind");
  if (!valgrind.ok())
    return Error(
        "record needs valgrind; on Debian or Ubuntu: sudo apt-get install "
        "valgrind");
  PAGESIM_ASSIGN_OR_RETURN(std::optional<RecordingTool> tool,
                           ChooseTool(recording, options));
  PAGESIM_ASSIGN_OR_RETURN(Channel channel, OpenChannel(tool.has_value()));
  auto tree = std::make_unique<ProcessTree>();
  const int far_end = channel.to_pagesim.get();
  PAGESIM_ASSIGN_OR_RETURN(
      const pid_t child,
      StartValgrind(*valgrind,
                    tool ? ToolOptions(*tool, recording, options, far_end)
                         : LackeyOptions(far_end),
                    recording.command, std::move(channel.to_pagesim)));

  return Launched{child, std::move(channel.from_valgrind), std::move(tool),
                  std::move(tree)};
}

}  // namespace pagesim
