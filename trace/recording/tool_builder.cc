#include "trace/recording/tool_builder.h"

#include <unistd.h>
#include <xxhash.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/bytes.h"
#include "base/embed.h"
#include "base/status.h"
#include "base/text.h"
#include "host/child.h"
#include "host/whole_file.h"

namespace pagesim {

PAGESIM_EMBED(ToolHeader, "trace/recording/tool/tool.h")
PAGESIM_EMBED(WireHeader, "trace/recording/tool/wire.h")
PAGESIM_EMBED(ToolMain, "trace/recording/tool/main.c")
PAGESIM_EMBED(ToolInstrument, "trace/recording/tool/instrument.c")
PAGESIM_EMBED(ToolRegions, "trace/recording/tool/regions.c")
PAGESIM_EMBED(ToolPlacement, "trace/recording/tool/placement.c")
PAGESIM_EMBED(ToolRepeats, "trace/recording/tool/repeats.c")
PAGESIM_EMBED(ToolStacks, "trace/recording/tool/stacks.c")
PAGESIM_EMBED(ToolTouches, "trace/recording/tool/touches.c")
PAGESIM_EMBED(ToolFileCalls, "trace/recording/tool/files.c")
PAGESIM_EMBED(ToolTransfers, "trace/recording/tool/transfers.c")

namespace {

// Each file's name and text.
std::vector<std::pair<const char*, absl::string_view>> ToolFiles() {
  return {
      {"/tool.h", ToolHeader()},         {"/wire.h", WireHeader()},
      {"/main.c", ToolMain()},           {"/instrument.c", ToolInstrument()},
      {"/regions.c", ToolRegions()},     {"/touches.c", ToolTouches()},
      {"/files.c", ToolFileCalls()},     {"/transfers.c", ToolTransfers()},
      {"/placement.c", ToolPlacement()}, {"/repeats.c", ToolRepeats()},
      {"/stacks.c", ToolStacks()}};
}

// What pkg-config says of the Valgrind that is installed.
struct ValgrindKit {
  std::string version;
  std::string arch;
  std::string load_address;
  std::string library_folder;
  std::string flags;

  std::string platform() const { return arch + "-linux"; }
};

absl::StatusOr<ValgrindKit> AskForKit() {
  ValgrindKit kit;
  for (const auto& [option, answer] :
       {std::pair{"--modversion", &kit.version},
        {"--variable=arch", &kit.arch},
        {"--variable=valt_load_address", &kit.load_address},
        {"--variable=libdir", &kit.library_folder},
        {"--cflags", &kit.flags}}) {
    PAGESIM_ASSIGN_OR_RETURN(
        const ChildEnd end,
        RunProgram({"pkg-config", option, "valgrind"}, {.seconds = 20}));
    if (!end.succeeded())
      return Error(
          "pkg-config cannot find valgrind's libraries; on Debian or Ubuntu: "
          "sudo apt-get install pkgconf");
    *answer = std::string(absl::StripAsciiWhitespace(end.output));
  }
  return kit;
}

// A tool is a static program with no C library, at an address of Valgrind's
// choosing.
std::vector<std::string> BuildCommand(const ValgrindKit& kit,
                                      const std::string& folder,
                                      const std::string& output) {
  std::vector<std::string> words = CommandFromEnvironment("CC", "cc");
  for (const absl::string_view flag :
       absl::StrSplit(kit.flags, ' ', absl::SkipEmpty()))
    words.emplace_back(flag);
  for (const auto& [name, text] : ToolFiles()) {
    if (absl::EndsWith(name, ".c")) words.push_back(folder + name);
  }
  const std::string libraries = kit.library_folder + "/valgrind";
  words.insert(words.end(), {"-O2",
                             "-fno-builtin",
                             "-fno-stack-protector",
                             "-fno-strict-aliasing",
                             "-fno-pie",
                             "-DVGA_" + kit.arch,
                             "-DVGO_linux",
                             "-DVGP_" + kit.arch + "_linux",
                             "-DVGPV_" + kit.arch + "_linux_vanilla",
                             "-o",
                             output,
                             "-static",
                             "-nodefaultlibs",
                             "-nostartfiles",
                             "-u",
                             "_start",
                             "-Wl,--build-id=none",
                             "-Wl,-Ttext-segment=" + kit.load_address,
                             "-L" + libraries,
                             "-lcoregrind-" + kit.platform(),
                             "-lvex-" + kit.platform(),
                             "-lgcc"});
  // Older versions of Valgrind have no such library, and need none.
  const std::string support =
      absl::StrCat(libraries, "/libgcc-sup-", kit.platform(), ".a");
  if (access(support.c_str(), R_OK) == 0) words.push_back(support);
  return words;
}

absl::Status Build(const ValgrindKit& kit, const std::string& folder,
                   const std::string& output) {
  for (const auto& [name, text] : ToolFiles())
    PAGESIM_RETURN_IF_ERROR(WriteWholeFile(folder + name, text));
  const std::vector<std::string> command = BuildCommand(kit, folder, output);
  PAGESIM_ASSIGN_OR_RETURN(const ChildEnd end,
                           RunProgram(command, {.seconds = 120}));
  if (end.succeeded()) return absl::OkStatus();
  if (end.had_no_program())
    return Error("there is no compiler ", Quoted(command[0]),
                 "; on Debian or Ubuntu: sudo apt-get install gcc");
  return Error(Quoted(command[0]), " could not compile it against valgrind ",
               kit.version, end.output.empty() ? "" : ": ",
               end.output.substr(0, end.output.find('\n')));
}

// Empty if the environment names none.
std::string CacheFolder() {
  for (const auto& [variable, within] :
       {std::pair{"XDG_CACHE_HOME", "/pagesim"}, {"HOME", "/.cache/pagesim"}}) {
    const char* folder = std::getenv(variable);
    if (folder != nullptr && folder[0] == '/')
      return absl::StrCat(folder, within);
  }
  return "";
}

// The tool in the cache ends with a checksum of itself, which a loader ignores.
std::string SealOf(absl::string_view tool) {
  std::string seal;
  AppendBytes(seal, XXH3_64bits(tool.data(), tool.size()));
  return seal;
}

bool IsIntact(const std::string& path) {
  constexpr size_t kSealBytes = sizeof(uint64_t);
  const absl::StatusOr<std::string> bytes = ReadWholeFile(path);
  return access(path.c_str(), X_OK) == 0 && bytes.ok() &&
         bytes->size() > kSealBytes &&
         absl::EndsWith(*bytes, SealOf(absl::string_view(*bytes).substr(
                                    0, bytes->size() - kSealBytes)));
}

// Another pagesim may be reading the cache, so the file appears whole.
bool CopyToCache(const std::string& from, const std::filesystem::path& to) {
  std::error_code error;
  std::filesystem::create_directories(to.parent_path(), error);
  const std::string partial = absl::StrCat(to.string(), ".", getpid());
  const Leftover leftover = Leftover::OfPath(partial);
  const absl::StatusOr<std::string> tool = ReadWholeFile(from);
  if (tool.ok() && std::filesystem::copy_file(from, partial, error) &&
      (std::ofstream(partial, std::ios::app) << SealOf(*tool)).flush() &&
      access(partial.c_str(), X_OK) == 0 &&
      rename(partial.c_str(), to.c_str()) == 0)
    return true;
  unlink(partial.c_str());
  return false;
}

}  // namespace

absl::StatusOr<RecordingTool> FindOrBuildTool() {
  PAGESIM_ASSIGN_OR_RETURN(const ValgrindKit kit, AskForKit());
  std::string inputs = kit.version + kit.library_folder;
  for (const auto& source : ToolFiles())
    absl::StrAppend(&inputs, source.second);
  const std::string name = absl::StrCat(
      "/recorder-", absl::Hex(XXH3_64bits(inputs.data(), inputs.size())));
  const std::string file = absl::StrCat(name, "-", kit.platform());
  const std::string cache = CacheFolder();
  if (!cache.empty() && IsIntact(cache + file))
    return RecordingTool{cache + name};

  PAGESIM_ASSIGN_OR_RETURN(TemporaryFolder scratch, TemporaryFolder::Make());
  const std::string folder = scratch.path();
  PAGESIM_RETURN_IF_ERROR(Build(kit, folder, folder + file));
  if (!cache.empty() && CopyToCache(folder + file, cache + file))
    return RecordingTool{cache + name};
  return RecordingTool{folder + name, std::move(scratch)};
}

}  // namespace pagesim
