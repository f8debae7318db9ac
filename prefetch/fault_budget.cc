#include "prefetch/fault_budget.h"

namespace pagesim {

FaultBudget::FaultBudget(std::span<const Reference> references,
                         Lookahead lookahead, bool must_fit, Residency memory,
                         PrefetchQueue& queue)
    : references_(references),
      memory_(memory),
      queue_(queue),
      budget_(lookahead.size),
      most_pages_(must_fit ? memory.frames : SIZE_MAX),
      plans_(lookahead.model == LookaheadModel::kResource),
      last_request_(plans_ ? memory.entries.size() : 0),
      free_from_(plans_ ? references.size() + 1 : 0),
      never_booked_(memory.frames - 1) {}

void FaultBudget::OnLoad(PageId page, bool is_requested) {
  if (!is_requested) {
    is_stale_ = true;
  } else if (queue_.Contains(page)) {
    --spent_;
  }
}

void FaultBudget::OnEvict(PageId page, bool was_forced) {
  if (!was_forced) {
    is_stale_ |= queue_.Contains(page);
  } else if (!plans_) {
    ++spent_;
  }
}

bool FaultBudget::Admit(Position at, size_t pages) {
  const PageId page = references_[at].page();
  const bool is_new = !queue_.Contains(page);
  if (is_new && pages == most_pages_) return false;
  const bool is_fault =
      (is_new && !memory_[page].is_present()) ||
      (plans_ && !Book(is_new ? slid_at_ : last_request_[page] + 1, at));
  if (is_fault && spent_ == budget_) return false;
  spent_ += is_fault ? 1 : 0;
  if (plans_) last_request_[page] = at;
  return true;
}

bool FaultBudget::Book(Position from, Position to) {
  if (from == to) return true;
  const size_t best = free_from_.FirstFrom(Mirrored(from));
  if (best != BitTree::kNone) {
    free_from_.Erase(best);
  } else if (never_booked_ > 0) {
    --never_booked_;
  } else {
    return false;
  }
  free_from_.Insert(Mirrored(to));
  return true;
}

void FaultBudget::Forget() {
  for (; !free_from_.Empty(); ++never_booked_)
    free_from_.Erase(free_from_.Largest());
  spent_ = 0;
  is_stale_ = false;
}

}  // namespace pagesim
