#include "analysis/passes/lru_with_events.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "absl/functional/function_ref.h"
#include "analysis/passes/gap_stack.h"
#include "analysis/passes/repeats.h"
#include "base/status.h"
#include "trace/summary/stretch_reader.h"

namespace pagesim {
namespace {

constexpr uint32_t kTop = GapStack::kTop;

// Sizes are known here by their places in the stack's list of them. A page that
// is found at level L was absent from the first L.
class EventPass {
 public:
  EventPass(const EventLog& log, std::span<const uint64_t> larger_sizes)
      : log_(log),
        stack_(log.backings.size(), larger_sizes),
        states_(log.backings.size()),
        steps_(stack_.sizes() + 1),
        top_uses_(kCases),
        case_after_(size_t{2} * kCases) {
    ForEachCase([&](uint16_t found, const State& state, uint32_t depth) {
      case_after_[size_t{2} * found] =
          CaseOf(state.kind(), std::max(state.dirty_from(), depth), 0);
      case_after_[2 * found + 1] = CaseOf(state.kind() | kWasWritten, 0, 0);
    });
    const std::vector<RouteId> first_routes = log.FirstRoutes();
    for (uint32_t page = 0; page < states_.size(); ++page) {
      states_[PageId{page}] =
          State(kOneBacking * static_cast<uint32_t>(log.backings[page]));
      if (log.shares_pages()) Turn(first_routes[page]);
    }
  }

  // There must be no more references than a short stretch has.
  void Serve(std::span<const Reference> references) {
    references = WithoutRepeats(references, kept_);
    while (!references.empty()) {
      if (!stack_.has_gap_in_top())
        references = references.subspan(ServeTop(references));
      if (references.empty()) return;
      ServeAny(references[0]);
      references = references.subspan(1);
    }
  }

  void Apply(const EventLog::Entry& entry) {
    using enum Event::Kind;
    const Event& event = entry.event;
    steps_[0].spaces.violations += event.is_violation() ? 1U : 0U;
    steps_[0].spaces.read_only_violations +=
        event.kind == kRefusedWrite ? 1U : 0U;
    for (const PageId page : log_.PagesOf(entry)) {
      State& state = states_[page];
      Sink(state, stack_.LevelOf(page));
      if (event.kind == kFreeLazily) state = State(state.kind() & ~kWasWritten);
      if (event.kind == kSync || event.kind == kUncache) {
        ++steps_[std::min(state.dirty_from(), stack_.sizes())]
              .paging.early_writebacks;
        Sink(state, stack_.sizes());
      }
      if (event.frees_its_pages()) Free(page);
    }
  }

  void Turn(RouteId route) {
    const auto& turned = log_.routes[Index(route)];
    State& state = states_[turned.page];
    state = State(
        (state.kind() & ~kOverwrites) | (turned.overwrites ? kOverwrites : 0),
        state.dirty_from());
  }

  // By size. The caller adds the references and the peak.
  std::vector<RunCounts> Finish();

 private:
  // A page's *kind* is all that decides where it is loaded from. It is the sum
  // of these.
  static constexpr uint32_t kWasWritten = 1;
  static constexpr uint32_t kOverwrites = 2;  // As its current route does.
  static constexpr uint32_t kOneBacking = 4;
  static constexpr uint32_t kKinds =
      kOneBacking * (static_cast<uint32_t>(Backing::kCopy) + 1);

  static constexpr uint32_t kCases = (kTop + 1) * kKinds * kTop;

  // How a use found its page in the top.
  static constexpr uint16_t CaseOf(uint32_t kind, uint32_t dirty_from,
                                   uint32_t depth) {
    return static_cast<uint16_t>(
        (std::min(dirty_from, kTop) * kKinds + kind) * kTop + depth);
  }

  // It is kept as its case at depth 0, so that one look-up can follow a use.
  struct State {
    State() : State(0) {}
    explicit State(uint32_t kind, uint32_t dirty_from = UINT32_MAX)
        : first_case(CaseOf(kind, dirty_from, 0)),
          dirty_below_top(dirty_from) {}

    uint32_t kind() const { return first_case / kTop % kKinds; }
    Backing backing() const {
      return static_cast<Backing>(kind() / kOneBacking);
    }
    // The first size in which it is dirty.
    uint32_t dirty_from() const {
      const uint32_t in_top = first_case / kTop / kKinds;
      return in_top < kTop ? in_top : dirty_below_top;
    }

    uint16_t first_case;
    uint32_t dirty_below_top;
  };

  // How a size's counts differ from those of the one before. They wrap round.
  struct Step {
    PagingCounts paging;
    SpaceCounts spaces;
    uint64_t resident = 0;
  };

  static void ForEachCase(
      absl::FunctionRef<void(uint16_t, State, uint32_t depth)> visit) {
    for (uint32_t kind = 0; kind < kKinds; ++kind) {
      for (uint32_t dirty_from = 0; dirty_from <= kTop; ++dirty_from) {
        for (uint32_t depth = 0; depth < kTop; ++depth)
          visit(CaseOf(kind, dirty_from, depth), State(kind, dirty_from),
                depth);
      }
    }
  }

  // Serves references for as long as they hit in the top, and returns how many.
  // It only notes how each found its page, and takes no branch on that.
  [[gnu::noinline]] size_t ServeTop(std::span<const Reference> references) {
    GapStack::Order order = stack_.order();
    size_t served = 0;
    for (const Reference reference : references) {
      const uint32_t seat = stack_.SeatOf(reference.page());
      if (seat >= kTop) break;
      uint16_t& first_case = states_[reference.page()].first_case;
      const uint32_t found = first_case + order.DepthOf(seat);
      order.MoveToFront(seat);
      first_case = case_after_[2 * found + (reference.is_write() ? 1 : 0)];
      ++top_uses_[std::exchange(uncounted_[served++],
                                static_cast<uint16_t>(found))];
    }
    stack_.order() = order;
    return served;
  }

  void ServeAny(Reference reference) {
    const PageId page = reference.page();
    const bool is_first = Index(page) == pages_begun_;
    pages_begun_ += is_first ? 1 : 0;
    State& state = states_[page];
    CountUses(state, stack_.LevelOf(page), is_first, 1);
    stack_.Use(page);
    if (reference.is_write()) state = State(state.kind() | kWasWritten, 0);
  }

  // A page that has been written and is absent has been written back.
  void CountUses(State& state, uint32_t level, bool is_first, uint64_t uses) {
    const SpaceAccounts::Counter origin = OriginOfLoad(
        state.backing(), {.is_first = is_first,
                          .is_in_swap = (state.kind() & kWasWritten) != 0,
                          .is_overwritten = (state.kind() & kOverwrites) != 0});
    steps_[0].spaces.*origin += uses;
    steps_[level].spaces.*origin -= uses;
    Sink(state, level, uses);
  }

  // The sizes before `level` have written the page back, if they had it dirty.
  void Sink(State& state, uint32_t level, uint64_t times = 1) {
    if (state.dirty_from() >= level) return;
    const SpaceAccounts::Counter destination =
        DestinationOfWrite(state.backing());
    steps_[state.dirty_from()].spaces.*destination += times;
    steps_[level].spaces.*destination -= times;
    state = State(state.kind(), level);
  }

  void Free(PageId page) {
    State& state = states_[page];
    if (state.backing() == Backing::kFile) Sink(state, stack_.sizes());
    state = {};
    ++steps_[0].spaces.freed_pages;
    ++steps_[stack_.LevelOf(page)].spaces.freed_frames;
    stack_.Free(page);
  }

  const EventLog& log_;
  GapStack stack_;
  IdArray<PageId, State> states_;
  size_t pages_begun_ = 0;
  std::array<Reference, Summaries::kMostInShort> kept_{};
  std::vector<Step> steps_;
  std::vector<uint64_t> top_uses_;  // By case.
  // By twice the case, plus one for a write: the page's next `first_case`.
  std::vector<uint16_t> case_after_;
  // A case is counted when a later call takes its place here. A store to an
  // address that had only just been worked out would hold up the next loads.
  // Case 0 is at depth 0, and so counts for nothing.
  std::array<uint16_t, Summaries::kMostInShort> uncounted_{};
};

std::vector<RunCounts> EventPass::Finish() {
  for (const uint16_t found : uncounted_) ++top_uses_[found];
  ForEachCase([&](uint16_t found, State state, uint32_t depth) {
    CountUses(state, depth, /*is_first=*/false, top_uses_[found]);
  });
  for (uint32_t page = 0; page < states_.size(); ++page) {
    Sink(states_[PageId{page}], stack_.LevelOf(PageId{page}));
    ++steps_[stack_.LevelOf(PageId{page})].resident;
  }
  std::vector<RunCounts> counts(stack_.sizes());
  Step sum;
  for (size_t size = 0; size < counts.size(); ++size) {
    for (const SpaceAccounts::Counter counter :
         {&SpaceCounts::zero_fills, &SpaceCounts::swap_ins,
          &SpaceCounts::file_reads, &SpaceCounts::copies,
          &SpaceCounts::swap_outs, &SpaceCounts::file_writes,
          &SpaceCounts::freed_pages, &SpaceCounts::freed_frames,
          &SpaceCounts::violations, &SpaceCounts::read_only_violations})
      sum.spaces.*counter += steps_[size].spaces.*counter;
    sum.paging += steps_[size].paging;
    sum.resident += steps_[size].resident;
    const SpaceCounts& spaces = counts[size].spaces.emplace(sum.spaces);
    PagingCounts& paging = counts[size].paging = sum.paging;
    paging.faults =
        spaces.zero_fills + spaces.swap_ins + spaces.file_reads + spaces.copies;
    paging.evictions = paging.faults - spaces.freed_frames - sum.resident;
    paging.writebacks = spaces.swap_outs + spaces.file_writes;
  }
  return counts;
}

absl::Status FollowTrace(const Trace& trace, EventPass& pass,
                         Progress* progress, bool has_spare_core) {
  std::optional<StretchReader> reader;
  if (trace.summaries() != nullptr)
    reader.emplace(*trace.summaries(), has_spare_core);
  std::span<const EventLog::Entry> entries = trace.events().entries;
  std::span<const EventLog::RouteChange> changes = trace.events().changes;
  ProgressPart part(progress);
  trace.InStretches(
      0, trace.references().size(), [&](Position now, Position end) {
        while (now < end) {
          for (; !entries.empty() && entries[0].at == now;
               entries = entries.subspan(1))
            pass.Apply(entries[0]);
          for (; !changes.empty() && changes[0].at == now;
               changes = changes.subspan(1)) {
            if (changes[0].kind == EventLog::RouteChange::Kind::kTurn)
              pass.Turn(changes[0].route);
          }
          const Position stop =
              std::min<uint64_t>({end, entries.empty() ? end : entries[0].at,
                                  changes.empty() ? end : changes[0].at});
          const std::span<const Reference> some =
              reader ? reader->SomeReferences(now, stop)
                     : trace.references().subspan(
                           now, std::min(stop - now, Summaries::kMostInShort));
          if (some.empty()) return;
          pass.Serve(some);
          now += some.size();
        }
        part.Reach(end);
      });
  if (reader) PAGESIM_RETURN_IF_ERROR(reader->status());
  for (const EventLog::Entry& entry : entries) pass.Apply(entry);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<RunCounts>> CountLruWithEvents(
    const Trace& trace, std::span<const uint64_t> sizes, Progress* progress,
    bool has_spare_core) {
  std::vector<uint64_t> all(kTop);
  std::iota(all.begin(), all.end(), 1);
  all.insert(all.end(), sizes.begin(), sizes.end());
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());
  EventPass pass(trace.events(), std::span(all).subspan(kTop));
  PAGESIM_RETURN_IF_ERROR(FollowTrace(trace, pass, progress, has_spare_core));
  const std::vector<RunCounts> of_all = pass.Finish();
  std::vector<RunCounts> counts;
  for (const uint64_t size : sizes) {
    RunCounts& run = counts.emplace_back(of_all[static_cast<size_t>(
        std::ranges::lower_bound(all, size) - all.begin())]);
    run.paging.references = trace.references().size();
    run.spaces->peak_resident_pages =
        std::min<uint64_t>(size, trace.most_live_pages());
  }
  return counts;
}

}  // namespace pagesim
