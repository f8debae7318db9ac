#include "replacement/run_config.h"

#include <algorithm>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {

absl::Status RunConfig::Validate() const {
  if (frames == 0) return Error("a run needs at least one frame");
  if (frames < shares)
    return Error("per-process replacement needs a frame for each of ", shares,
                 " processes, not ", Counted(frames, "frame"));
  const RunConfig least = Share(shares - 1);
  const std::string room = absl::StrCat(Counted(least.frames, "frame"),
                                        shares > 1 ? " a process" : "");
  if (least.watermarks && least.watermarks->high >= least.frames) {
    return Error("a high watermark of ", least.watermarks->high,
                 " leaves nothing of ", room);
  }
  const bool has_extras = least.OverlapsIo() || least.NeedsPredictor();
  if (policy.info->is_external && has_extras)
    return Error(policy.info->name,
                 " runs with no predictor, prefetching or watermarks");
  if (least.lookahead.depends_on_memory() && has_extras)
    return Error(kLookaheadModelNames[Index(lookahead.model)],
                 " lookahead is of the true future, with no predictor, "
                 "prefetching or watermarks");
  if (least.frames > policy.info->most_frames)
    return Error(policy.info->name, " takes at most ", policy.info->most_frames,
                 " frames, not ", room);
  const WindowUse window = policy.info->window;
  if (window == WindowUse::kSlides || window == WindowUse::kIgnores)
    return absl::OkStatus();
  if (window != WindowUse::kSteered && lookahead.size >= least.frames) {
    return Error(policy.info->name,
                 " needs a lookahead below the number of frames, not ",
                 lookahead.size, " with ", room);
  }
  if (has_extras) {
    return Error(policy.info->name,
                 " runs only as its paper defines it, with no predictor, "
                 "prefetching or watermarks");
  }
  return absl::OkStatus();
}

std::string RunConfig::Key() const {
  return absl::StrCat(
      policy.arguments.label(), " ", frames, " ", lookahead.size, " ",
      Index(lookahead.model), " ", seed, " ", predictor.label(), " ", prefetch,
      " ", shares,
      watermarks ? absl::StrCat(" ", watermarks->low, " ", watermarks->high)
                 : "");
}

RunConfig RunConfig::Effective() const {
  RunConfig effective = *this;
  // opt stays the bound that all others are measured by.
  if (policy.info->window == WindowUse::kIgnores) {
    effective.lookahead = {};
    effective.watermarks.reset();
  }
  if (effective.lookahead.size == 0) {
    effective.predictor = {};
    effective.prefetch = false;
  }
  return effective;
}

RunConfig RunConfig::Share(uint64_t index) const {
  RunConfig share = Effective();
  share.frames = frames / shares + (index < frames % shares ? 1 : 0);
  share.shares = 1;
  share.seed = seed + (index << 32);
  return share;
}

size_t RunConfig::FramesInUse(size_t pages) const {
  return WatermarksInUse(pages)
             ? frames
             : std::min<uint64_t>(frames, std::max<size_t>(pages, 1));
}

std::optional<Watermarks> RunConfig::WatermarksInUse(size_t pages) const {
  return watermarks && frames <= pages + watermarks->low ? watermarks
                                                         : std::nullopt;
}

bool RunConfig::NeedsPredictor() const {
  return lookahead.size > 0 && (!predictor.is_oracle() || OverlapsIo());
}

bool RunConfig::TrueWindowCanShieldAll(size_t pages) const {
  return predictor.is_oracle() && frames < pages &&
         policy.info->window != WindowUse::kSteered &&
         (lookahead.size >= frames || lookahead.depends_on_memory());
}

bool RunConfig::NeedsNextUses(size_t pages) const {
  return policy.info->sees == Sees::kFuture || TrueWindowCanShieldAll(pages);
}

}  // namespace pagesim
