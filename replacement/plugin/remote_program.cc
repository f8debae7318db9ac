#include "replacement/plugin/remote_program.h"

#include <xxhash.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "base/status.h"
#include "base/text.h"
#include "host/whole_file.h"
#include "replacement/plugin/shared_core.h"
#include "replacement/plugin/supervisor.h"

namespace pagesim {
namespace {

// Starting a runtime takes far longer than a short run does, and grading makes
// hundreds of those. So a process serves one run after another.
struct ProcessPool {
  Launch launch;
  std::vector<std::unique_ptr<PolicyProcess>> idle;
};

// A line's first word, and the rest.
std::pair<absl::string_view, absl::string_view> SplitWord(
    absl::string_view line) {
  return absl::StrSplit(line, absl::MaxSplits(' ', 1));
}

// Its hooks pass each call on to the process, and answer the calls that come
// back with the functions of the C interface.
class RemoteProgram final : public Program {
 public:
  RemoteProgram(std::shared_ptr<ProcessPool> pool, const ExternalSetup& setup)
      : pool_(std::move(pool)),
        frames_(setup.frames),
        has_window_(setup.window.enabled() || !setup.future.empty()),
        future_(setup.future),
        seed_(setup.seed) {}

  pagesim_policy Load(pagesim_machine& sim, Supervisor& supervisor) override {
    sim_ = &sim;
    sim.state = this;
    supervisor_ = &supervisor;
    Connect();
    clock_ = process_->clock();
    core_.emplace(process_->id());
    const std::set<std::string> names =
        absl::StrSplit(Converse(absl::StrCat("load ", sim.frames, " ",
                                             sim.pages, " ", seed_, "\n")),
                       ' ');
    if (!names.contains("choose_victim"))
      supervisor.Fail("found no choose_victim",
                      "Every policy needs that hook.");
    return HooksNamed(names);
  }

  void Unload() override { pool_->idle.push_back(std::move(process_)); }
  bool runs_here() const override { return false; }
  clockid_t clock() const override { return clock_; }

  std::string Backtrace(const CallStack& /*stack*/) override {
    if (!is_in_hook_) return backtrace_;
    kill(process_->id(), SIGUSR1);
    const auto deadline =
        std::chrono::steady_clock::now() + std::chrono::seconds(1);
    while (const auto line = process_->ReceiveUntil(deadline)) {
      const auto [word, rest] = SplitWord(*line);
      if (word == "fail") break;
      if (word == "in") AddToBacktrace(rest);
    }
    return backtrace_;
  }

 private:
  static RemoteProgram& Of(pagesim_machine* sim) {
    return *static_cast<RemoteProgram*>(sim->state);
  }

  static pagesim_policy HooksNamed(const std::set<std::string>& names) {
    pagesim_policy hooks{};
    if (names.contains("start"))
      hooks.start = [](pagesim_machine* sim) { Of(sim).CallHook("start"); };
    if (names.contains("map"))
      hooks.map = [](pagesim_machine* sim, int frame) {
        Of(sim).CallHook("map", " ", frame);
      };
    if (names.contains("access"))
      hooks.access = [](pagesim_machine* sim, int frame, bool is_write) {
        Of(sim).CallHook("access", " ", frame, is_write ? " 1" : " 0");
      };
    if (names.contains("tick"))
      hooks.tick = [](pagesim_machine* sim) { Of(sim).CallHook("tick"); };
    hooks.choose_victim = [](pagesim_machine* sim) {
      return Of(sim).ChooseVictim();
    };
    if (names.contains("unmap"))
      hooks.unmap = [](pagesim_machine* sim, int frame) {
        Of(sim).CallHook("unmap", " ", frame);
      };
    if (names.contains("finish"))
      hooks.finish = [](pagesim_machine* sim) { Of(sim).CallHook("finish"); };
    if (names.contains("show"))
      hooks.show = [](pagesim_machine* sim) { Of(sim).CallHook("show"); };
    return hooks;
  }

  void Connect() {
    if (!pool_->idle.empty()) {
      process_ = std::move(pool_->idle.back());
      pool_->idle.pop_back();
      return;
    }
    auto started = PolicyProcess::Start(pool_->launch);
    if (!started.ok()) supervisor_->FailForMachine(started.status().message());
    process_ = *std::move(started);
    const std::optional<std::string> greeting =
        process_->Receive([&] { return !supervisor_->is_time_up(); });
    process_->DropFiles();
    // Our own adapters greet before any of the user's code runs.
    if (!greeting && !pool_->launch.files.empty())
      supervisor_->FailForMachine(
          "its language's runtime did not start, perhaps for want of memory");
    if (!greeting)
      supervisor_->Fail("could not start the process that runs it", "");
    if (*greeting != "pagesim 1")
      supervisor_->Fail(absl::StrCat("began with the line ", Quoted(*greeting)),
                        "The first line of the protocol is 'pagesim 1'.");
  }

  template <typename... Arguments>
  std::string CallHook(const char* name, const Arguments&... arguments) {
    return Converse(absl::StrCat(name, " ", sim_->time, arguments..., "\n"));
  }

  // Most policies ask about the window for every frame, so they are told when
  // they need not.
  int ChooseVictim() {
    const std::string answer =
        CallHook("choose_victim", has_window_ || !frames_.full() ? " 1" : " 0");
    int frame = 0;
    if (!absl::SimpleAtoi(answer, &frame))
      supervisor_->Fail(
          "returned " + (answer.empty() ? "nothing" : Quoted(answer)),
          "It must return the number of a frame.");
    return frame;
  }

  // Sends a line, serves the policy's calls, and gives what it returns.
  std::string Converse(const std::string& request) {
    is_in_hook_ = true;
    process_->Send(request);
    while (const auto line =
               process_->Receive([&] { return !supervisor_->is_time_up(); })) {
      const auto [word, rest] = SplitWord(*line);
      is_in_hook_ = word != "return" && word != "fail";
      if (word == "return") return std::string(rest);
      if (word == "fail") supervisor_->Fail(Printable(rest), "");
      if (!Obey(word, rest) && !Answer(word, rest)) FailForLine(*line);
    }
    supervisor_->CheckTime();
    is_in_hook_ = false;
    supervisor_->Fail("ended its process", "A hook must return.");
  }

  [[noreturn]] void FailForLine(absl::string_view line) const {
    supervisor_->Fail(
        absl::StrCat("sent the line ", Quoted(line)),
        "That is no call of the protocol, or a number in it is out of range.");
  }

  template <typename Number = int>
  Number NumberIn(absl::string_view text) const {
    Number number = 0;
    if (!absl::SimpleAtoi(text, &number))
      supervisor_->Fail(
          absl::StrCat("passed ", Quoted(text), " to the machine"),
          "That must be a whole number, and not out of range.");
    return number;
  }

  // These two return whether they know the call. The first has those that get
  // no reply.
  bool Obey(absl::string_view call, absl::string_view rest) {
    if (call == "in") {
      AddToBacktrace(rest);
    } else if (call == "clear_accessed") {
      sim_->clear_accessed(sim_, NumberIn(rest));
    } else if (call == "write_back") {
      sim_->write_back(sim_, NumberIn(rest));
    } else if (call == "because") {
      sim_->because(sim_, std::string(rest).c_str());
    } else if (call == "show_hand") {
      sim_->show_hand(sim_, NumberIn(rest));
    } else if (call == "show_value") {
      const auto [frame, value_and_name] = SplitWord(rest);
      const auto [value, name] = SplitWord(value_and_name);
      sim_->show_value(sim_, std::string(name).c_str(), NumberIn(frame),
                       NumberIn<uint64_t>(value));
    } else {
      return false;
    }
    return true;
  }

  bool Answer(absl::string_view call, absl::string_view rest) {
    const auto reply = [&](auto number) {
      process_->Send(absl::StrCat(+number, "\n"));
      return true;
    };
    if (call == "accessed") return reply(sim_->accessed(sim_, NumberIn(rest)));
    if (call == "dirty") return reply(sim_->dirty(sim_, NumberIn(rest)));
    if (call == "in_window")
      return reply(sim_->in_window(sim_, NumberIn(rest)));
    if (call == "page_in") return reply(sim_->page_in(sim_, NumberIn(rest)));
    if (call == "frame_of") return reply(sim_->frame_of(sim_, NumberIn(rest)));
    if (call == "page_number")
      return reply(sim_->page_number(sim_, NumberIn(rest)));
    if (call == "upcoming")
      return reply(sim_->upcoming(sim_, NumberIn<uint64_t>(rest)));
    if (call == "random") return reply(sim_->random(sim_, NumberIn(rest)));
    if (call != "future") return false;
    SendFuture(NumberIn<uint64_t>(rest));
    return true;
  }

  // OPT reads far ahead at each fault, and a round trip for each reference
  // would take most of its time.
  void SendFuture(uint64_t known) const {
    constexpr size_t kMostAtOnce = 2048;
    std::string line;
    for (size_t at = known; at < future_.size() && at - known < kMostAtOnce;
         ++at)
      absl::StrAppend(&line, line.empty() ? "" : " ",
                      Index(future_[at].page()));
    process_->Send(line + "\n");
  }

  void AddToBacktrace(absl::string_view call) {
    constexpr int kMostShown = 8;
    if (std::ranges::count(backtrace_, '\n') < kMostShown)
      absl::StrAppend(&backtrace_, "  in ", Printable(call), "\n");
  }

  std::shared_ptr<ProcessPool> pool_;
  const FrameTable& frames_;
  bool has_window_;
  std::span<const Reference> future_;  // Empty unless the policy may see it.
  clockid_t clock_ = CLOCK_THREAD_CPUTIME_ID;
  uint64_t seed_;
  pagesim_machine* sim_ = nullptr;
  Supervisor* supervisor_ = nullptr;
  std::unique_ptr<PolicyProcess> process_;
  std::optional<SharedCore> core_;
  bool is_in_hook_ = false;
  std::string backtrace_;
};

// Adds the text of a file, and of those beside it that it names.
void GatherSources(const std::filesystem::path& file,
                   std::set<std::string>& seen, std::string& all) {
  if (!seen.insert(file.filename()).second) return;
  const std::string text = ReadWholeFile(file).value_or("");
  all += text;
  std::string spaced = text;
  std::ranges::replace_if(
      spaced,
      [](unsigned char c) { return c != '_' && !absl::ascii_isalnum(c); }, ' ');
  const std::set<std::string> words =
      absl::StrSplit(spaced, ' ', absl::SkipEmpty());
  for (const std::string& word : words) {
    const auto other = file.parent_path() / (word + file.extension().string());
    std::error_code ignored;
    if (std::filesystem::is_regular_file(other, ignored))
      GatherSources(other, seen, all);
  }
}

}  // namespace

BuiltPolicy PolicyInProcess(Launch launch, const std::string& path) {
  std::set<std::string> seen;
  std::string sources;
  GatherSources(path, seen, sources);
  return {[pool = std::make_shared<ProcessPool>(ProcessPool{
               std::move(launch), {}})](const ExternalSetup& setup) {
            return std::make_unique<RemoteProgram>(pool, setup);
          },
          XXH3_64bits(sources.data(), sources.size()),
          /*has_own_process=*/true};
}

}  // namespace pagesim
