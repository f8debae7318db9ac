// A machine with forks and a page cache, written from the definitions. It has
// no page ids and no routes: a page is an object, which tables point to.

#ifndef PAGESIM_TESTS_VM_NAIVE_SHARING_H_
#define PAGESIM_TESTS_VM_NAIVE_SHARING_H_

#include <algorithm>
#include <array>
#include <deque>
#include <list>
#include <map>
#include <set>

#include "tests/trace/programs.h"
#include "vm/simulation.h"

namespace pagesim {

class NaiveSharing {
 public:
  static constexpr TlbConfig kTlb = {.entries = 8, .ways = 4};

  enum class Rule : uint8_t { kFifo, kLru };

  NaiveSharing(size_t frames, Rule rule) : frames_(frames), rule_(rule) {}

  void operator()(const Access& access) {
    const size_t process = Index(access.process);
    if (access.is_call()) {
      const PageAddress address = access.address();
      return Use(Cached(address.file, Number(address.page), process), process,
                 access.is_write, access.overwrites());
    }
    const Key key = {process, Number(access.page)};
    SpaceCounts& own = counts[process].spaces;
    if (!slots_.contains(key)) return static_cast<void>(++own.violations);
    Slot& slot = slots_[key];
    const bool is_write = access.is_write && slot.is_writable;
    own.violations += access.is_write != is_write ? 1 : 0;
    own.read_only_violations += access.is_write != is_write ? 1 : 0;
    if (slot.page == nullptr && slot.file != kNoFile)
      slot.page = Cached(slot.file, slot.index, process);
    if (slot.page == nullptr && slot.reads_zeros && !is_write) return;
    if (slot.page == nullptr) slot.page = &pages_.emplace_back(Page{process});
    if (is_write && !slot.is_shared &&
        (slot.page->is_cached || Holders(slot.page) > 1)) {
      UseMapped(key, /*is_write=*/false);
      ForgetMapping(key);
      slot.page = &pages_.emplace_back(Page{.owner = process, .is_copy = true});
    }
    UseMapped(key, is_write);
  }

  void operator()(const Event& event) {
    using enum Event::Kind;
    if (event.kind == kTmpfs) in_memory_.insert(event.file);
    if (event.kind == kDelete) deleted_.insert(event.file);
    if (event.kind == kFork) Fork(Index(event.process), Index(event.child()));
    const uint64_t last = std::min<uint64_t>(event.last, 99);
    for (uint64_t at = event.first; event.kind == kMove && at <= last; ++at)
      Unmap({Index(event.process), at - event.first + event.to});
    for (uint64_t at = event.first; at <= last; ++at) {
      if (event.is_on_file()) {
        ApplyToFile(event, event.file, at);
      } else {
        ApplyToSlot(event, {Index(event.process), at});
      }
    }
    for (const FileId file : std::set(deleted_)) {
      if (std::ranges::any_of(slots_, [&](const auto& entry) {
            return entry.second.file == file;
          }))
        continue;
      for (uint64_t index = 0; index < 200; ++index) Punch(file, index);
      deleted_.erase(file);
    }
  }

  std::array<ProcessCounts, kSharingProcesses> counts;
  uint64_t peak = 0;

 private:
  using Key = std::pair<size_t, uint64_t>;  // A process, and its virtual page.

  struct Page {
    size_t owner;
    bool is_cached = false;
    bool is_of_disk = false;
    bool is_copy = false;
    bool is_dirty = false;
    bool is_in_swap = false;
  };
  // One page of an address space.
  struct Slot {
    bool is_writable = true;
    bool is_shared = false;
    bool reads_zeros = false;
    FileId file = kNoFile;
    uint64_t index = 0;
    Page* page = nullptr;
  };

  Page* Cached(FileId file, uint64_t index, size_t process) {
    Page*& page = cache_[{file, index}];
    if (page == nullptr)
      page =
          &pages_.emplace_back(Page{process, true, !in_memory_.contains(file)});
    return page;
  }

  size_t Holders(const Page* page) const {
    return static_cast<size_t>(std::ranges::count_if(
        slots_, [&](const auto& entry) { return entry.second.page == page; }));
  }

  void UseMapped(Key key, bool is_write) {
    Use(slots_[key].page, key.first, is_write, /*overwrites=*/false);
    std::deque<Key>& set = tlb_[key.second % tlb_.size()];
    if (std::erase(set, key) == 0) ++counts[key.first].tlb_misses;
    set.push_back(key);
    if (set.size() > kTlb.ways) set.pop_front();
  }

  void Use(Page* page, size_t process, bool is_write, bool overwrites) {
    ++counts[process].references;
    if (std::ranges::count(resident_, page) == 0) {
      Load(page, process, overwrites);
    } else if (rule_ == Rule::kLru) {
      std::erase(resident_, page);
      resident_.push_back(page);
    }
    page->is_dirty |= is_write;
  }

  void Load(Page* page, size_t process, bool overwrites) {
    ++counts[process].faults;
    ++counts[process].loads;
    if (resident_.size() == frames_) {
      ++counts[process].evictions;
      WriteBack(resident_.front(), process);
      Leave(resident_.front());
    }
    resident_.push_back(page);
    SpaceCounts& own = counts[page->owner].spaces;
    if (std::exchange(page->is_copy, false)) {
      ++own.copies;
    } else if (overwrites || !(page->is_in_swap || page->is_of_disk)) {
      ++own.zero_fills;
    } else {
      ++(page->is_of_disk ? own.file_reads : own.swap_ins);
    }
    peak = std::max(peak, resident_.size());
    own.peak_resident_pages = std::max(
        own.peak_resident_pages, static_cast<uint64_t>(std::ranges::count(
                                     resident_, page->owner, &Page::owner)));
  }

  void WriteBack(Page* page, size_t process) {
    if (!std::exchange(page->is_dirty, false)) return;
    ++counts[process].writebacks;
    page->is_in_swap = !page->is_of_disk;
    SpaceCounts& own = counts[page->owner].spaces;
    ++(page->is_of_disk ? own.file_writes : own.swap_outs);
  }

  void ForgetMapping(Key key) {
    std::erase(tlb_[key.second % tlb_.size()], key);
  }

  void ForgetMappingsOf(const Page* page) {
    for (const auto& [key, slot] : slots_) {
      if (slot.page == page) ForgetMapping(key);
    }
  }

  // Returns whether it was resident.
  bool Leave(Page* page) {
    ForgetMappingsOf(page);
    return std::erase(resident_, page) > 0;
  }

  void Free(Page* page) {
    ++counts[page->owner].spaces.freed_pages;
    counts[page->owner].spaces.freed_frames += Leave(page) ? 1 : 0;
    for (auto& [key, slot] : slots_) {
      if (slot.page == page) slot.page = nullptr;
    }
  }

  void Discard(Key key) {
    ForgetMapping(key);
    Page* const page = std::exchange(slots_[key].page, nullptr);
    if (page != nullptr && !page->is_cached && Holders(page) == 0) Free(page);
  }

  void Unmap(Key key) {
    Discard(key);
    slots_.erase(key);
  }

  // Linux copies no entries for the pages of files.
  void Fork(size_t parent, size_t child) {
    for (auto [key, slot] : std::map(slots_)) {
      if (key.first != parent) continue;
      if (slot.page != nullptr && slot.page->is_cached) slot.page = nullptr;
      slots_[{child, key.second}] = slot;
    }
  }

  void Punch(FileId file, uint64_t index) {
    if (cache_.contains({file, index}))
      Free(cache_.extract({file, index}).mapped());
  }

  void ApplyToFile(const Event& event, FileId file, uint64_t index) {
    using enum Event::Kind;
    if (!cache_.contains({file, index})) return;
    Page* const page = cache_[{file, index}];
    const bool is_dropped =
        event.kind == kUncache && page->is_of_disk && Holders(page) == 0;
    if (page->is_of_disk && page->is_dirty &&
        (event.kind == kSync || is_dropped)) {
      WriteBack(page, Index(event.process));
      ForgetMappingsOf(page);
    }
    if (event.kind == kPunch || is_dropped) Punch(file, index);
  }

  void ApplyToSlot(const Event& event, Key key) {
    using enum Event::Kind;
    if (event.kind == kMap || event.kind == kUnmap || event.kind == kExit)
      Unmap(key);
    if (event.kind == kMap)
      slots_[key] = {event.is_writable, event.backing == Backing::kFile,
                     event.reads_zeros, event.file,
                     event.to + key.second - event.first};
    if (!slots_.contains(key)) return;
    Slot& slot = slots_[key];
    if (event.kind == kProtect) slot.is_writable = event.is_writable;
    if (event.kind == kDiscard) Discard(key);
    if ((event.kind == kSync || event.kind == kPunch) && slot.is_shared)
      ApplyToFile(event, slot.file, slot.index);
    if (event.kind == kFreeLazily && slot.page != nullptr &&
        !slot.page->is_cached && Holders(slot.page) == 1) {
      slot.page->is_dirty = slot.page->is_in_swap = false;
      ForgetMapping(key);
    }
    if (event.kind != kMove) return;
    ForgetMapping(key);
    if (slot.page != nullptr && slot.page->is_cached) slot.page = nullptr;
    slots_[{key.first, key.second - event.first + event.to}] = slot;
    slots_.erase(key);
  }

  size_t frames_;
  Rule rule_;
  std::list<Page> pages_;
  std::map<Key, Slot> slots_;
  std::map<std::pair<FileId, uint64_t>, Page*> cache_;
  std::set<FileId> in_memory_;
  std::set<FileId> deleted_;
  std::deque<Page*> resident_;
  std::array<std::deque<Key>, kTlb.entries / kTlb.ways> tlb_;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_VM_NAIVE_SHARING_H_
