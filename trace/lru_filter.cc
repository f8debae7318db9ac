#include "trace/lru_filter.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/status.h"
#include "trace/emitter.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {

LruFilter::LruFilter(size_t pages, AccessSink& sink)
    : sink_(sink), slots_(pages) {
  for (uint32_t slot = 0; slot < pages; ++slot)
    by_last_use_.emplace_back(0, slot);
}

absl::Status LruFilter::Consume(std::span<const Access> accesses) {
  Slot* const slots = slots_.data();
  uint64_t time = time_;
  for (const Access& access : accesses) {
    if (access.is_call()) [[unlikely]] {
      held_.push_back(access);
      continue;
    }
    uint32_t& recent = RecentFor(access);
    if (slots[recent].address.page != access.page ||
        slots[recent].address.process != access.process) [[unlikely]]
      recent = FindOrAdmit(access);
    Slot& slot = slots[recent];
    slot.last_use = ++time;
    if (access.is_write > slot.is_written) [[unlikely]]
      KeepWrite(slot, access);
  }
  time_ = time;
  constexpr size_t kMostHeld = size_t{1} << 20;
  return held_.size() < kMostHeld ? absl::OkStatus() : Flush();
}

[[gnu::noinline]] uint32_t LruFilter::FindOrAdmit(const Access& access) {
  const PageAddress address = {access.page, access.process};
  if (const auto found = slot_of_.find(address); found != slot_of_.end())
    return found->second;
  const uint32_t slot = LeastRecent();
  slot_of_.erase(slots_[slot].address);
  if (!slots_[slot].is_refilled)
    refilled_.emplace_back(slot, slots_[slot].address);
  slots_[slot] = {address, 0, passed_on_ + held_.size(), access.is_write, true};
  slots_[slot].must_stay_read =
      reads_zeros_ &&
      used_ranges_
          .emplace(access.process, Number(access.page) / kPagesInHugePage)
          .second;
  held_.push_back(access);
  return slot_of_[address] = slot;
}

uint32_t LruFilter::LeastRecent() {
  if (!emptied_.empty()) {
    const uint32_t slot = emptied_.back();
    emptied_.pop_back();
    return slot;
  }
  while (by_last_use_.front().first !=
         slots_[by_last_use_.front().second].last_use) {
    std::ranges::pop_heap(by_last_use_, std::greater());
    by_last_use_.back().first = slots_[by_last_use_.back().second].last_use;
    std::ranges::push_heap(by_last_use_, std::greater());
  }
  return by_last_use_.front().second;
}

[[gnu::noinline]] void LruFilter::KeepWrite(Slot& slot, const Access& access) {
  slot.is_written = true;
  if (slot.miss >= passed_on_ && !slot.must_stay_read) {
    held_[slot.miss - passed_on_].is_write = true;
  } else {
    held_.push_back(access);
  }
}

void LruFilter::UpdateOrder() {
  for (const auto& [slot, before] : refilled_)
    in_order_.erase({before.process, Number(before.page)});
  for (const auto& [slot, before] : std::exchange(refilled_, {})) {
    const PageAddress& address = slots_[slot].address;
    in_order_[{address.process, Number(address.page)}] = slot;
    slots_[slot].is_refilled = false;
  }
}

void LruFilter::Drop(Key first, Key last) {
  for (auto at = in_order_.lower_bound(first);
       at != in_order_.end() && at->first <= last; at = in_order_.erase(at)) {
    slot_of_.erase(std::exchange(slots_[at->second], {}).address);
    emptied_.push_back(at->second);
  }
}

// The next access to a page that the event concerns must be kept: it may find a
// new page or a clean one, make a copy, or be a violation.
absl::Status LruFilter::Apply(const Event& event) {
  using enum Event::Kind;
  const ProcessId process = event.process;
  UpdateOrder();
  maps_files_shared_ |= event.kind == kMap && event.file != kNoFile &&
                        event.backing == Backing::kFile;
  reads_zeros_ |= event.reads_zeros;
  if (event.kind == kMap || event.kind == kExit)
    used_ranges_.erase(used_ranges_.lower_bound(
                           {process, event.first_page() / kPagesInHugePage}),
                       used_ranges_.upper_bound(
                           {process, event.last_page() / kPagesInHugePage}));
  // Any process may have mapped the file's pages, at any address.
  if (event.kind == kPunch || (event.kind == kSync && maps_files_shared_)) {
    Drop({}, {kNoProcess, 0});
  } else if (!event.is_on_file()) {
    Drop({process, event.first_page()}, {process, event.last_page()});
  }
  if (event.kind == kMove) {
    // A range that is not aligned may reach into one more page.
    const uint64_t last = event.MovedPage(event.last_page());
    Drop({process, event.MovedPage(event.first_page())},
         {process, std::max(last, last + 1)});
  }
  PAGESIM_RETURN_IF_ERROR(Flush());
  return sink_.Apply(event);
}

absl::Status LruFilter::Flush() {
  if (held_.empty()) return absl::OkStatus();
  const absl::Status status = sink_.Consume(held_);
  passed_on_ += held_.size();
  held_.clear();
  return status;
}

absl::StatusOr<Trace> Filtered(const Trace& trace, uint64_t pages,
                               Progress* progress) {
  TraceLabels labels = trace.labels();
  labels.filter = std::max(labels.filter, pages);
  ReadOptions options;
  options.page_size = labels.page_size;
  options.progress = progress;
  Expect(progress, trace.references().size());
  TraceBuilder builder;
  LruFilter filter(pages, builder);
  Emitter out(options, labels, filter);
  TraceCursor(trace).Advance(
      UINT64_MAX,
      [&](const Access& access, PageId /*page*/) { out.Add(access); },
      [&](const Event& event) { out.AddEvent(event); });
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  PAGESIM_RETURN_IF_ERROR(filter.Flush());
  return std::move(builder).Finish(std::move(labels));
}

}  // namespace pagesim
