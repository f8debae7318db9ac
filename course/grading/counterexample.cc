#include "course/grading/counterexample.h"

#include <algorithm>
#include <vector>

#include "base/status.h"
#include "base/text.h"
#include "report/steps/observed_run.h"
#include "report/steps/story_table.h"
#include "trace/save.h"

namespace pagesim {
namespace {

constexpr size_t kMostTyped = 40;

struct Example {
  std::vector<Access> accesses;
  RunConfig expected;
};

std::string FlagsFor(const RunConfig& run) {
  return absl::StrCat(" --frames ", run.frames,
                      run.lookahead.size > 0
                          ? absl::StrCat(" --lookahead ", run.lookahead.size)
                          : "");
}

std::string InputOf(const Example& example) {
  return example.accesses.size() <= kMostTyped
             ? absl::StrCat("--refs \"", AsTyped(example.accesses), "\"")
             : "";
}

class Shrinker {
 public:
  Shrinker(const PolicyChoice& submitted,
           std::chrono::steady_clock::time_point deadline, std::string& attempt)
      : submitted_(submitted), deadline_(deadline), attempt_(attempt) {}

  RunConfig Submitted(RunConfig run) const {
    run.policy = submitted_;
    return run;
  }

  std::string Command(const std::string& input, const RunConfig& run) const {
    return absl::StrCat("  pagesim explain ", input, FlagsFor(run),
                        " \\\n    --policy ",
                        ShellWord(submitted_.arguments.label()), "\n");
  }

  // The first reference at which the victims differ.
  absl::StatusOr<std::optional<Position>> Compare(const Trace& trace,
                                                  const std::string& input,
                                                  const RunConfig& expected) {
    attempt_ =
        (input.empty() ? "" : "To see it again:\n" + Command(input, expected)) +
        found_;
    PAGESIM_ASSIGN_OR_RETURN(const auto right,
                             ObservedRun::Make(trace, expected));
    PAGESIM_ASSIGN_OR_RETURN(const auto theirs,
                             ObservedRun::Make(trace, Submitted(expected)));
    for (Position now = 0; now < trace.references().size(); ++now) {
      right->Step();
      theirs->Step();
      if (!std::ranges::equal(right->evictions(), theirs->evictions(), {},
                              &ObservedRun::Eviction::page,
                              &ObservedRun::Eviction::page))
        return std::optional(now);
    }
    return std::optional<Position>();
  }

  // A smaller case may crash the policy. That must not hide this.
  void Remember(const Check& check, Position at) {
    found_ = absl::StrCat("Before that, it chose another victim than ",
                          check.expected.policy.arguments.label(), " at time ",
                          at + 1, " of:\n",
                          Command(check.input.name, check.expected));
  }

  // `example` differs at reference `at`. Each step keeps a simpler one that
  // still differs.
  void Shrink(Example example, Position at) {
    best_ = std::move(example);
    at_ = at;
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
      if (std::exchange(read.accesses[i].is_write, false)) Try(std::move(read));
    }
  }

  const Example& best() const { return best_; }
  Position at() const { return at_; }
  bool has_shrunk() const { return has_shrunk_; }

 private:
  bool is_late() const { return std::chrono::steady_clock::now() > deadline_; }

  bool Try(Example example, bool is_last = false) {
    if ((is_late() && !is_last) || example.accesses.empty() ||
        !example.expected.Validate().ok())
      return false;
    const auto at =
        Compare(Trace(example.accesses), InputOf(example), example.expected);
    if (!at.ok() || !*at) return false;
    best_ = std::move(example);
    at_ = **at;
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

  const PolicyChoice& submitted_;
  std::chrono::steady_clock::time_point deadline_;
  std::string& attempt_;
  std::string found_;
  Example best_;
  Position at_ = 0;
  bool has_shrunk_ = false;
};

std::string VictimsAt(const Story& story, Position at) {
  const auto& victims = story.steps[at + 1 - story.steps[0].time].victims;
  return victims.empty()
             ? "nothing"
             : absl::StrCat("page ", story.names.at(victims[0].page));
}

}  // namespace

absl::StatusOr<std::optional<std::string>> FindCounterexample(
    const PolicyChoice& submitted, const Check& check,
    std::chrono::steady_clock::time_point deadline, std::string& attempt) {
  const Trace& trace = *check.input.trace;
  Shrinker shrinker(submitted, deadline, attempt);
  PAGESIM_ASSIGN_OR_RETURN(
      const auto difference,
      shrinker.Compare(trace, check.input.name, check.expected));
  if (!difference) return std::optional<std::string>();

  Example whole{std::vector<Access>(trace.references().size()), check.expected};
  for (Position at = 0; at < whole.accesses.size(); ++at)
    whole.accesses[at] = trace.AccessAt(at);
  shrinker.Remember(check, *difference);
  shrinker.Shrink(std::move(whole), *difference);
  const Example& example = shrinker.best();
  const Position at = shrinker.at();
  // A difference that needs the trace's events is shown where it was found.
  const bool needs_events = !trace.events().empty() && !shrinker.has_shrunk();
  const Trace plain(example.accesses);
  const Trace& shrunk = needs_events ? trace : plain;
  const std::string input = needs_events ? "" : InputOf(example);
  const StoryOptions stretch =
      input.empty()
          ? StoryOptions{.from = at - std::min<size_t>(at, 11), .steps = 12}
          : StoryOptions{};
  PAGESIM_ASSIGN_OR_RETURN(const Story right,
                           TellStory(shrunk, example.expected, stretch));
  PAGESIM_ASSIGN_OR_RETURN(
      const Story theirs,
      TellStory(shrunk, shrinker.Submitted(example.expected), stretch));

  Document document = {Paragraph{absl::StrCat(
      input.empty()
          ? absl::StrCat("On a string of ",
                         Counted(example.accesses.size(), "reference"))
          : "On " + AsTyped(example.accesses),
      ", at time ", at + 1, ", ", submitted.arguments.label(), " evicts ",
      VictimsAt(theirs, at), " and ", example.expected.policy.arguments.label(),
      " evicts ", VictimsAt(right, at), ".")}};
  Append(document, DocumentOf(theirs));
  Append(document, DocumentOf(right));
  const std::string again =
      input.empty()
          ? shrinker.Command(
                absl::StrCat(check.input.name, " --from ", *difference + 1),
                check.expected)
          : shrinker.Command(input, example.expected);
  return std::optional(
      absl::StrCat(AsText(document), "\nTo see it again:\n", again));
}

}  // namespace pagesim
