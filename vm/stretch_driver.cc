#include "vm/stretch_driver.h"

#include <algorithm>

namespace pagesim {

absl::StatusOr<LargeVector<Reference>> OutlineOf(const Summaries& summaries) {
  LargeVector<Reference> outline;
  StretchReader reader(summaries);
  for (Position at = 0; at < summaries.end();) {
    const Summary* const stretch = reader.LongAt(at);
    if (stretch == nullptr) return reader.status();
    for (size_t i = 0; i < stretch->pages; ++i)
      outline.push_back(stretch->FirstUse(i));
    for (size_t i = 0; i < stretch->pages; ++i)
      outline.push_back(stretch->LastUse(i));
    at = stretch->end;
  }
  return outline;
}

Position StretchDriver::Serve(Position now, Position end) {
  while (now < end) {
    const Summary* const whole = reader_.LongAt(now);
    if (whole == nullptr) break;
    if (follows_outline_ && whole->start == now) {
      kernel_.EnterInOutline(in_outline_, whole->pages);
      in_outline_ += 2 * whole->pages;
      last_uses_passed_ = 0;
    }
    const Position next = ServeSome(*whole, now, end);
    if (next == now) break;
    now = next;
    for (size_t& passed = last_uses_passed_;
         follows_outline_ && passed < whole->pages &&
         whole->PositionOfLastUse(passed) < now;
         ++passed)
      kernel_.PassInOutline(whole->LastUse(passed).page(),
                            in_outline_ - whole->pages + passed);
  }
  return now;
}

Position StretchDriver::ServeSome(const Summary& whole, Position now,
                                  Position end) {
  if (Skips(whole, now, end)) return whole.end;
  const Summary* const part = reader_.ShortAt(now);
  if (part == nullptr) return now;
  if (Skips(*part, now, end)) return part->end;
  end = std::min(end, part->end);
  // The next fault must find the outline's place up to date.
  if (follows_outline_ && last_uses_passed_ < whole.pages)
    end = std::min(end, whole.PositionOfLastUse(last_uses_passed_) + 1);
  const std::span<const Reference> references = reader_.References();
  return references.empty() || end <= now
             ? now
             : kernel_.ServeSingly(references, part->start, now, end);
}

}  // namespace pagesim
