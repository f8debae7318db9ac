#include "tests/replacement/naive_linux.h"

namespace pagesim {
namespace {

struct NaiveMglru : NaiveLinux {
  static size_t TableOf(PageId page) { return Index(page) / 512; }
  static size_t TierOf(size_t rereads) {
    return rereads < 2 ? rereads : rereads < 4 ? 2 : 3;
  }

  void OnLoad(PageId page) override {
    ForgetReads(page);
    if (shadows.contains(page) && shadows[page].first == min_seq) {
      ++refaults[TierOf(shadows[page].second)];
      if (!AreReads()) rereads[page] = 1;
      if (AreReads() && shadows[page].second >= 3) rereads[page] = 4;
    }
    Enter(page, AreReads() ? std::max(min_seq, max_seq - 2) : max_seq);
    OnHit(page);
  }

  void OnHit(PageId page) override {
    used_tables.insert(TableOf(page));
    NaiveLinux::OnHit(page);
  }

  void Read(PageId page) override {
    if (!referenced.insert(page).second)
      rereads[page] = std::min<size_t>(rereads[page] + 1, 4);
  }

  void ForgetReads(PageId page) {
    referenced.erase(page);
    rereads[page] = 0;
  }

  void Enter(PageId page, size_t seq) {
    lists[seq].push_back(page);
    labels[page] = seq;
  }

  void Unlist(PageId page) override {
    labels.erase(page);
    Take(passed_over, page);
    for (size_t seq = min_seq; seq <= max_seq; ++seq) Take(lists[seq], page);
  }

  void LeaveShadow(PageId page) override {
    shadows[page] = {min_seq, rereads[page]};
    ++totals[TierOf(rereads[page])];
  }

  PageId Victim() override {
    has_run = true;
    return NaiveLinux::Victim();
  }

  bool ShouldAge() const {
    const auto labelled = [&](size_t seq) {
      return static_cast<size_t>(std::ranges::count_if(
          labels, [&](auto entry) { return entry.second == seq; }));
    };
    if (min_seq + 3 == max_seq) return false;
    return min_seq + 1 == max_seq || 2 * labelled(max_seq) > labels.size() ||
           4 * labelled(min_seq) < labels.size();
  }

  void Pass(int priority, int /*attempt*/) override {
    for (size_t scanned = 0; doomed.size() < Batch();) {
      if (priority < 12 && ShouldAge()) return Age();
      const size_t quota = (labels.size() + passed_over.size()) >> priority;
      if (quota == 0 || min_seq + 1 == max_seq) return;
      const size_t more = Evict();
      scanned += more;
      if (more == 0 || scanned >= quota || min_seq + 1 == max_seq) return;
    }
  }

  void Age() {
    const size_t seq = max_seq++;
    if ((!std::exchange(has_run, false) && ++repeats % 4 != 0) ||
        16 * labels.size() < labels.size() + passed_over.size() + doomed.size())
      return;
    std::map<size_t, size_t> found;
    for (auto& [page, label] : labels) {
      const size_t table = TableOf(page);
      if (has_walked &&
          (skipped[seq % 2].contains(table) || !used_tables.contains(table)))
        continue;
      if (!WasAccessed(page)) continue;
      ForgetReads(page);
      label = seq;
      ++found[table];
    }
    for (size_t table = 0; table < 9; ++table) {
      skipped[max_seq % 2].erase(table);
      if (found[table] < 64) skipped[max_seq % 2].insert(table);
    }
    if (std::exchange(has_walked, true)) used_tables.clear();
  }

  // The other type has no counts. If it is chosen all the same, the tiers are
  // judged by their own tier 0.
  size_t HighestTier() const {
    const size_t gain =
        AreReads() ? 200 - Arg("swappiness") : Arg("swappiness");
    const auto is_no_worse = [&](size_t tier, size_t tier_gain,
                                 size_t refaulted, size_t total,
                                 size_t other_gain) {
      return refaults[tier] < 64 ||
             refaults[tier] * (total + 64) * other_gain <=
                 (refaulted + 1) * totals[tier] * tier_gain;
    };
    const bool is_chosen = AreReads() && is_no_worse(0, gain, 0, 0, 200 - gain);
    size_t tier = 1;
    while (tier < 4 &&
           (is_chosen ? is_no_worse(tier, gain, 0, 0, 200 - gain)
                      : is_no_worse(tier, 2, refaults[0], totals[0], 1)))
      ++tier;
    return tier - 1;
  }

  // Returns how many pages it met, less those that it passed over.
  size_t Isolate(Line& isolated) {
    const size_t highest_tier = HighestTier();
    size_t scanned = 0;
    for (; isolated.size() < std::clamp<size_t>(k / 4, 1, 64); ++scanned) {
      PageId page = FirstOutsideWindow({passed_over});
      if (Take(passed_over, page)) {
        labels[page] = min_seq;
      } else if (lists[min_seq].empty()) {
        break;
      } else {
        page = Pop(lists[min_seq]);
      }
      if (labels[page] > min_seq) {
        lists[labels[page]].push_back(page);
      } else if (TierOf(rereads[page]) > highest_tier || rereads[page] == 4) {
        ++totals[TierOf(rereads[page])];
        ForgetReads(page);
        lists[++labels[page]].insert(lists[min_seq + 1].begin(), page);
      } else if (labels.erase(page); window.contains(page)) {
        passed_over.push_back(page);
        --scanned;
      } else {
        if (referenced.erase(page) == 0) rereads[page] = 0;
        isolated.push_back(page);
      }
    }
    return isolated.empty() ? 0 : scanned;
  }

  size_t Evict() {
    Line isolated;
    size_t scanned = Isolate(isolated);
    if (lists[min_seq].empty()) {
      while (min_seq + 1 < max_seq && lists[min_seq].empty()) ++min_seq;
      for (size_t tier = 0; tier < 4; ++tier)
        refaults[tier] /= 2, totals[tier] /= 2;
      ++scanned;
    }
    for (const PageId page : Line(isolated)) {
      if (referenced.contains(page)) continue;
      if (WasAccessed(page)) {
        LookAround(page, isolated);
      } else {
        Take(isolated, page);
        LeaveShadow(page);
        doomed.push_back(page);
      }
    }
    for (const PageId page : isolated) {
      ForgetReads(page);
      Enter(page, max_seq);
    }
    return scanned;
  }

  void LookAround(PageId page, const Line& isolated) {
    const size_t first = TableOf(page) * 512 +
                         std::clamp<size_t>(Index(page) % 512, 32, 480) - 32;
    size_t found = 1;
    for (size_t index = first; index < first + 64; ++index) {
      const auto other = static_cast<PageId>(index);
      if ((!labels.contains(other) &&
           std::ranges::count(isolated, other) == 0) ||
          !TakeAccessed(other))
        continue;
      ++found;
      if (!labels.contains(other)) {
        referenced.insert(other);
      } else if (labels[other] != max_seq) {
        Unlist(other);
        ForgetReads(other);
        Enter(other, max_seq);
      }
    }
    if (found >= 8) skipped[max_seq % 2].erase(TableOf(page));
  }

  std::map<size_t, Line> lists;
  std::map<PageId, size_t> labels, rereads;
  std::map<PageId, std::pair<size_t, size_t>> shadows;
  std::array<size_t, 4> refaults{}, totals{};
  std::array<std::set<size_t>, 2>
      skipped;  // The tables that each filter lacks.
  std::set<size_t> used_tables;
  size_t min_seq = 0, max_seq = 3, repeats = 0;
  bool has_run = false, has_walked = false;
};

TEST(Mglru, EqualsItsDefinition) {
  ExpectSameAs<NaiveMglru>({"mglru", "mglru:access=read"});
}

}  // namespace
}  // namespace pagesim
