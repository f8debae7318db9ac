#include "trace/spaces/page_cache.h"

namespace pagesim {

PageCache::File& PageCache::FileOf(FileId file) {
  if (Index(file) >= files_.size()) files_.resize(Index(file) + 1);
  return files_[Index(file)];
}

PageId PageCache::FindOrBegin(FileId file, uint64_t index, PageAddress user,
                              PageLives& lives) {
  const auto [entry, is_new] = FileOf(file).pages.try_emplace(index);
  if (is_new) {
    entry->second = lives.Begin(
        user, IsTmpfs(file) ? Backing::kAnonymous : Backing::kCached);
    places_[entry->second] = {file, index};
  }
  return entry->second;
}

void PageCache::MarkWritten(PageId page) {
  const auto [file, index] = places_.at(page);
  if (!IsTmpfs(file)) FileOf(file).written.emplace(index, page);
}

std::vector<PageId> PageCache::TakeWritten(FileId file, uint64_t first,
                                           uint64_t last) {
  auto& written = FileOf(file).written;
  std::vector<PageId> pages;
  for (auto at = written.lower_bound(first);
       at != written.end() && at->first <= last; at = written.erase(at))
    pages.push_back(at->second);
  return pages;
}

std::vector<PageId> PageCache::Sweep(
    FileId file, uint64_t first, uint64_t last,
    absl::FunctionRef<bool(uint64_t, PageId)> leaves) {
  File& state = FileOf(file);
  std::vector<PageId> gone;
  for (auto at = state.pages.lower_bound(first);
       at != state.pages.end() && at->first <= last;) {
    if (!leaves(at->first, at->second)) {
      ++at;
      continue;
    }
    gone.push_back(at->second);
    state.written.erase(at->first);
    places_.erase(at->second);
    at = state.pages.erase(at);
  }
  return gone;
}

void PageCache::OnMap(const Region& region) {
  if (region.file != kNoFile)
    FileOf(region.file).mapped += region.last - region.first + 1;
}

std::vector<PageId> PageCache::OnUnmap(const Region& region) {
  if (region.file == kNoFile) return {};
  FileOf(region.file).mapped -= region.last - region.first + 1;
  return TakeIfGone(region.file);
}

std::vector<PageId> PageCache::Delete(FileId file) {
  FileOf(file).is_deleted = true;
  return TakeIfGone(file);
}

std::vector<PageId> PageCache::TakeIfGone(FileId id) {
  File& file = FileOf(id);
  if (!file.is_deleted || file.mapped > 0) return {};
  // Its name may be given to a new file.
  file.is_deleted = false;
  return Sweep(id, 0, UINT64_MAX,
               [](uint64_t /*index*/, PageId /*page*/) { return true; });
}

}  // namespace pagesim
