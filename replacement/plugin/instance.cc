#include "replacement/plugin/instance.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "base/allocation_guard.h"
#include "base/io/mapping.h"
#include "base/random.h"
#include "base/status.h"
#include "replacement/plugin/library.h"
#include "replacement/plugin/pagesim_policy.h"
#include "replacement/plugin/supervisor.h"

namespace pagesim {
namespace {

// Both sides of the C interface: it calls the hooks, and answers their calls.
class PluginInstance final : public ExternalPolicy {
 public:
  PluginInstance(const std::string& name, absl::string_view bytes,
                 const PolicySetup& setup)
      : frames_(setup.frames),
        bits_(setup.bits),
        shield_(setup.shield),
        now_(setup.now),
        references_(setup.references),
        addresses_(setup.addresses),
        random_(setup.seed),
        handle_{Calls(), this},
        supervisor_(name, library_, handle_.sim.time) {
    handle_.sim.frames = static_cast<int>(frames_.size());
    handle_.sim.pages = static_cast<int>(frames_.pages());
    std::srand(static_cast<unsigned>(setup.seed));
    supervisor_.Run("loading", [&] { Load(bytes); });
    Call("start", hooks_.start);
    has_started_ = true;
  }

  ~PluginInstance() override {
    handle_.sim.time = 0;
    Call("finish", hooks_.finish);
    supervisor_.Run("unloading", [&] { library_.Close(); });
  }

  void OnLoad(FrameId frame) override {
    CallNow("map", hooks_.map, static_cast<int>(frame));
    OnHit(frame);
  }
  void OnHit(FrameId frame) override {
    CallNow("access", hooks_.access, static_cast<int>(frame),
            references_[now_].is_write());
  }
  void OnTick() override { Call("tick", hooks_.tick); }
  void OnEvict(FrameId frame) override {
    CallNow("unmap", hooks_.unmap, static_cast<int>(frame));
  }

  FrameId ChooseVictim() override {
    handle_.sim.time = now_ + 1;
    reason_[0] = '\0';
    int victim = PAGESIM_NONE;
    supervisor_.Run("choose_victim",
                    [&] { victim = hooks_.choose_victim(&handle_.sim); });
    return static_cast<FrameId>(
        Checked(victim, frames_.size(), "returned ", "frame"));
  }

  void Show(StateWriter& state) override {
    state.Reason(reason_.data());
    writer_ = &state;
    Call("show", hooks_.show);
    writer_ = nullptr;
    for (const PolicyState::Column& column : std::exchange(columns_, {}))
      state.Column(column.name.c_str(),
                   [&](FrameId frame) { return column.values[Index(frame)]; });
  }

 private:
  struct Handle {
    pagesim_machine sim;
    PluginInstance* self;
  };

  // A member function as C calls it.
  template <auto kMember, typename... Arguments>
  static auto Forward(pagesim_machine* sim, Arguments... arguments) {
    return (reinterpret_cast<Handle*>(sim)->self->*kMember)(arguments...);
  }

  static pagesim_machine Calls() {
    pagesim_machine sim{};
    sim.allocate = Forward<&PluginInstance::Allocate, size_t, size_t>;
    sim.accessed = Forward<&PluginInstance::Accessed, int>;
    sim.clear_accessed = Forward<&PluginInstance::ClearAccessed, int>;
    sim.dirty = Forward<&PluginInstance::Dirty, int>;
    sim.write_back = Forward<&PluginInstance::WriteBack, int>;
    sim.page_in = Forward<&PluginInstance::PageIn, int>;
    sim.frame_of = Forward<&PluginInstance::FrameOf, int>;
    sim.page_number = Forward<&PluginInstance::PageNumber, int>;
    sim.in_window = Forward<&PluginInstance::InWindow, int>;
    sim.upcoming = Forward<&PluginInstance::Upcoming, uint64_t>;
    sim.random = Forward<&PluginInstance::RandomBelow, int>;
    sim.because = Forward<&PluginInstance::Because, const char*>;
    sim.show_hand = Forward<&PluginInstance::ShowHand, int>;
    sim.show_value =
        Forward<&PluginInstance::ShowValue, const char*, int, uint64_t>;
    return sim;
  }

  void Load(absl::string_view bytes) {
    const absl::Status status = library_.Open(bytes);
    if (!status.ok()) supervisor_.Fail("failed", status.message());
    const auto* version =
        static_cast<const int*>(library_.Find("pagesim_abi_version"));
    const auto* hooks =
        static_cast<const pagesim_policy*>(library_.Find("pagesim_hooks"));
    if (version == nullptr || hooks == nullptr)
      supervisor_.Fail(
          "found no hooks",
          "End the file with PAGESIM_POLICY(.choose_victim = ...);");
    if (*version != PAGESIM_ABI_VERSION)
      supervisor_.Fail(
          absl::StrCat("found version ", *version, " of the interface"),
          "This pagesim knows version 1. Build the policy again.");
    hooks_ = *hooks;
    if (hooks_.choose_victim == nullptr)
      supervisor_.Fail("found no choose_victim", "Name it in PAGESIM_POLICY.");
  }

  template <typename Hook, typename... Arguments>
  void Call(const char* name, Hook hook, Arguments... arguments) {
    if (hook != nullptr)
      supervisor_.Run(name, [&] { hook(&handle_.sim, arguments...); });
  }
  template <typename Hook, typename... Arguments>
  void CallNow(const char* name, Hook hook, Arguments... arguments) {
    handle_.sim.time = now_ + 1;
    Call(name, hook, arguments...);
  }

  int Checked(int number, size_t count, const char* verb,
              const char* kind) const {
    if (number >= 0 && static_cast<size_t>(number) < count) return number;
    AllocationGuard::Disarm();
    supervisor_.Fail(absl::StrCat(verb, kind, " ", number),
                     absl::StrCat("The ", kind, "s are 0 to ", count - 1, "."));
  }
  FrameId Frame(int frame) const {
    return static_cast<FrameId>(
        Checked(frame, frames_.size(), "asked about ", "frame"));
  }
  PageId Page(int page) const {
    return static_cast<PageId>(
        Checked(page, frames_.pages(), "asked about ", "page"));
  }
  bool IsFilled(int frame) const {
    return frames_.PageIn(Frame(frame)) != kNoPage;
  }

  // The items end where a forbidden page begins.
  void* Allocate(size_t count, size_t size) {
    if (has_started_)
      supervisor_.Fail("called allocate",
                       "Allocate all that the policy needs in start.");
    const auto page = static_cast<size_t>(getpagesize());
    const bool is_sane = size == 0 || count < (size_t{1} << 46) / size;
    const size_t room = (count * size + page - 1) / page * page;
    absl::StatusOr<Mapping> mapping = Mapping::Anonymous(room + 2 * page);
    if (!is_sane || !mapping.ok())
      supervisor_.Fail(
          absl::StrCat("asked for ", count, " items of ", size, " bytes"),
          "That is more memory than there is.");
    char* first = allocations_.emplace_back(*std::move(mapping)).data();
    mprotect(first, page, PROT_NONE);
    mprotect(first + page + room, page, PROT_NONE);
    return first + page + room - count * size;
  }

  bool Accessed(int frame) {
    if (!IsFilled(frame)) return false;
    return writer_ != nullptr ? bits_.PeekAccessed(Frame(frame))
                              : bits_.IsAccessed(Frame(frame));
  }
  void ClearAccessed(int frame) {
    if (IsFilled(frame)) bits_.ClearAccessed(Frame(frame));
  }
  bool Dirty(int frame) {
    return IsFilled(frame) && bits_.IsDirty(Frame(frame));
  }
  void WriteBack(int frame) {
    if (Dirty(frame)) bits_.WriteBack(Frame(frame));
  }

  int PageIn(int frame) {
    return static_cast<int>(frames_.PageIn(Frame(frame)));
  }
  int FrameOf(int page) {
    return static_cast<int>(frames_.FrameOf(Page(page)));
  }
  uint64_t PageNumber(int page) {
    return Number(addresses_[Index(Page(page))].page);
  }

  bool InWindow(int frame) {
    return IsFilled(frame) && shield_.Covers(Frame(frame));
  }
  int Upcoming(uint64_t ahead) {
    const Position time = handle_.sim.time;
    if (time == 0 || time > references_.size()) return PAGESIM_NONE;
    const size_t length = shield_.enabled() ? shield_.end() - (time - 1) : 1;
    return ahead < length
               ? static_cast<int>(references_[time - 1 + ahead].page())
               : PAGESIM_NONE;
  }

  int RandomBelow(int bound) {
    if (bound < 1) supervisor_.Fail("called random with a bound below 1", "");
    return static_cast<int>(random_.Below(static_cast<uint64_t>(bound)));
  }

  void Because(const char* reason) {
    std::snprintf(reason_.data(), reason_.size(), "%s", reason);
  }
  void ShowHand(int frame) {
    if (writer_ != nullptr && frame != PAGESIM_NONE)
      writer_->Hand(Frame(frame));
  }
  void ShowValue(const char* name, int frame, uint64_t value) {
    if (writer_ == nullptr) return;
    auto column = std::ranges::find(columns_, name, &PolicyState::Column::name);
    if (column == columns_.end())
      column = columns_.insert(column,
                               {name, std::vector<uint64_t>(frames_.size())});
    column->values[Index(Frame(frame))] = value;
  }

  const FrameTable& frames_;
  FrameBits bits_;
  Shield shield_;
  const Position& now_;
  std::span<const Reference> references_;
  std::span<const PageAddress> addresses_;
  Random random_;

  Handle handle_;
  Library library_;
  Supervisor supervisor_;
  pagesim_policy hooks_{};
  std::vector<Mapping> allocations_;
  bool has_started_ = false;

  std::array<char, 120> reason_{};
  StateWriter* writer_ = nullptr;  // During the show hook.
  std::vector<PolicyState::Column> columns_;
};

}  // namespace

std::unique_ptr<ExternalPolicy> StartPlugin(const std::string& name,
                                            absl::string_view bytes,
                                            const PolicySetup& setup) {
  return std::make_unique<PluginInstance>(name, bytes, setup);
}

}  // namespace pagesim
