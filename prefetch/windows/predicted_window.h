#ifndef PAGESIM_PREFETCH_WINDOWS_PREDICTED_WINDOW_H_
#define PAGESIM_PREFETCH_WINDOWS_PREDICTED_WINDOW_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/containers/index_lists.h"
#include "prefetch/farthest_page.h"
#include "prefetch/make_window.h"
#include "prefetch/predictor.h"
#include "prefetch/window.h"

namespace pagesim {

// A window that a predictor fills. It keeps count of its resident pages, and a
// list of those that wait to be prefetched. The present page is always in it.
//
// Policies already spare the pages of the window, so a locked page is kept in
// memory by being put there. Without lookahead it then has no predictor.
class PredictedWindow final : public Window, private PredictedPages {
 public:
  PredictedWindow(const WindowConfig& config, const WindowSources& sources);

  bool overflowed() const override {
    return predictor_ != nullptr && predictor_->overflowed();
  }

  void Advance(Position now, PageId page) override;
  void Pin(PageId page, bool is_pinned) override;
  // The page that has waited longest, unless it would cost another its frame.
  PageId NextToLoad() override;

  PageId PageAhead(uint64_t ahead) override {
    return predictor_ != nullptr ? predictor_->PageAhead(ahead) : kNoPage;
  }
  void ForEachPage(absl::FunctionRef<void(PageId)> visit) override;
  void ForEachEntered(absl::FunctionRef<void(FrameId)> visit) override;

  void OnLoad(PageId page, bool is_present_page) override;
  void OnEvict(PageId page, bool was_forced) override;
  void OnFree(PageId page, bool was_resident) override;
  bool CoversMemory() override { return covered_ == resident_; }
  PageId NeededLast() override;

 private:
  void Add(PageId page) override;
  void Remove(PageId page) override;
  bool IsResident(PageId page) const override {
    return memory_[page].is_present();
  }

  bool MayPrefetch(PageId page) const {
    return prefetches_ && !is_freed_[Index(page)];
  }

  bool IsPinned(PageId page) const { return pins_ && pinned_.Contains(page); }

  // The lists of `pinned_`.
  static constexpr size_t kResident = 0;
  static constexpr size_t kAbsent = 1;

  Predictor* predictor_;
  IndexLists<PageId> pinned_;
  bool pins_;
  bool prefetches_;
  Position now_ = 0;
  PageId present_ = kNoPage;
  size_t resident_ = 0;
  size_t covered_ = 0;          // Resident pages that are in the window.
  IndexLists<PageId> waiting_;  // With prefetching, the absent ones.
  std::vector<bool> is_freed_;  // Such a page is never worth loading.
  bool reports_entries_ = false;
  BitTree entered_;  // Frames, for ForEachEntered.
  // With the oracle, this answers NeededLast without a search.
  std::unique_ptr<FarthestPage> residents_;
  IdArray<FrameId, uint64_t> met_in_;  // The last search that met each.
  uint64_t searches_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_WINDOWS_PREDICTED_WINDOW_H_
