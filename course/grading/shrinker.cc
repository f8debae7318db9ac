#include "course/grading/shrinker.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "trace/save.h"

namespace pagesim {
namespace {

// Each step keeps a simpler example that still fails.
class Shrinker {
 public:
  using FailsAt = absl::FunctionRef<std::optional<Position>(const Example&)>;

  Shrinker(Failure failure, FailsAt fails_at,
           std::chrono::steady_clock::time_point deadline)
      : fails_at_(fails_at),
        deadline_(deadline),
        best_(std::move(failure.example)),
        at_(failure.at) {}

  std::optional<Failure> Shrink() && {
    CutTail();
    while (LessMemory() || FewerReferences() || FewerPages()) CutTail();
    Example plain = best_;
    const Trace numbered(plain.accesses);
    for (size_t i = 0; i < plain.accesses.size(); ++i)
      plain.accesses[i] = {
          VirtualPage{Index(numbered.references()[i].page()) + 1},
          {},
          plain.accesses[i].is_write};
    Try(std::move(plain), /*is_last=*/true);
    for (size_t i = 0; i < std::min(best_.accesses.size(), kMostTyped); ++i) {
      Example read = best_;
      read.accesses[i].is_write = false;
      if (best_.accesses[i].is_write) Try(std::move(read));
    }
    if (!has_shrunk_) return std::nullopt;
    return Failure{std::move(best_), at_};
  }

 private:
  bool is_late() const { return std::chrono::steady_clock::now() > deadline_; }

  bool Try(Example example, bool is_last = false) {
    if ((is_late() && !is_last) || example.accesses.empty() ||
        !example.expected.Validate().ok())
      return false;
    const std::optional<Position> at = fails_at_(example);
    if (!at) return false;
    best_ = std::move(example);
    at_ = *at;
    has_shrunk_ = true;
    return true;
  }

  // Some of what follows the difference may be its lookahead.
  void CutTail() {
    for (size_t kept = 1; at_ + kept < best_.accesses.size(); kept *= 2)
      Try({{best_.accesses.begin(),
            best_.accesses.begin() + static_cast<ptrdiff_t>(at_ + kept)},
           best_.expected});
  }

  bool LessMemory() {
    const RunConfig now = best_.expected;
    for (uint64_t frames = 1; frames <= now.frames; frames += 1 + frames / 4) {
      for (const uint64_t lookahead :
           {uint64_t{0}, uint64_t{1}, now.lookahead.size / 2,
            now.lookahead.size}) {
        const bool is_less =
            lookahead <= now.lookahead.size &&
            (frames < now.frames || lookahead < now.lookahead.size);
        if (is_less && Try({best_.accesses, {now.policy, frames, {lookahead}}}))
          return true;
      }
    }
    return false;
  }

  bool FewerReferences() {
    const size_t before = best_.accesses.size();
    for (size_t run = before / 2; run > 0; run = run > 4 ? run / 2 : run - 1) {
      for (size_t from = 0;
           from + run <= best_.accesses.size() && !is_late();) {
        Example cut = best_;
        const auto first = cut.accesses.begin() + static_cast<ptrdiff_t>(from);
        cut.accesses.erase(first, first + static_cast<ptrdiff_t>(run));
        if (!Try(std::move(cut))) from += run > 4 ? run : 1;
      }
    }
    return best_.accesses.size() < before;
  }

  // Makes two pages one, which can free the steps above when they are stuck.
  bool FewerPages() {
    if (best_.accesses.size() > kMostTyped) return false;
    const Trace trace(best_.accesses);
    for (const PageAddress& kept : trace.pages()) {
      for (const PageAddress& gone : trace.pages()) {
        Example merged = best_;
        for (Access& access : merged.accesses) {
          if (PageAddress{access.page, access.process} == gone)
            access = {kept.page, kept.process, access.is_write};
        }
        if (kept != gone && Try(std::move(merged))) return true;
      }
    }
    return false;
  }

  FailsAt fails_at_;
  std::chrono::steady_clock::time_point deadline_;
  Example best_;
  Position at_;
  bool has_shrunk_ = false;
};

}  // namespace

Example Example::Of(const Check& check) {
  const Trace& trace = *check.input.trace;
  Example example{std::vector<Access>(trace.references().size()),
                  check.expected};
  for (Position at = 0; at < example.accesses.size(); ++at) {
    // --refs cannot give a process.
    example.accesses[at] =
        trace.processes() > 1 || trace.events().shares_pages()
            ? Access{VirtualPage{Index(trace.references()[at].page())},
                     {},
                     trace.references()[at].is_write()}
            : trace.AccessAt(at);
  }
  return example;
}

std::optional<Failure> Shrink(
    Failure failure,
    absl::FunctionRef<std::optional<Position>(const Example&)> fails_at,
    std::chrono::steady_clock::time_point deadline) {
  return Shrinker(std::move(failure), fails_at, deadline).Shrink();
}

std::string RefsFlag(const Example& example) {
  return absl::StrCat("--refs \"", AsTyped(example.accesses), "\"");
}

std::string SizeFlags(const RunConfig& run) {
  return absl::StrCat(" --frames ", run.frames,
                      run.lookahead.size > 0
                          ? absl::StrCat(" --lookahead ", run.lookahead.size)
                          : "");
}

}  // namespace pagesim
