#include <gtest/gtest.h>

#include <list>
#include <set>
#include <vector>

#include "base/containers/bit_tree.h"
#include "base/containers/index_lists.h"
#include "base/containers/log_queue.h"
#include "base/containers/min_tree.h"
#include "base/containers/nearly_sorted_queue.h"
#include "base/random.h"

namespace pagesim {
namespace {

TEST(BitTree, AgreesWithAnOrderedSet) {
  Random random(1);
  for (const size_t capacity : {1U, 63U, 64U, 65U, 4096U, 4097U, 300'000U}) {
    BitTree tree(capacity);
    std::set<size_t> model;
    for (int step = 0; step < 3000; ++step) {
      if (model.empty() || random.Below(2) == 0) {
        const size_t value =
            step % 50 == 0 ? capacity - 1 : random.Below(capacity);
        tree.Insert(value);
        model.insert(value);
      } else {
        tree.Erase(*model.rbegin());
        model.erase(*model.rbegin());
      }
      ASSERT_EQ(tree.Empty(), model.empty());
      if (model.empty()) continue;
      ASSERT_EQ(tree.Largest(), *model.rbegin());
    }
  }
}

TEST(IndexLists, AgreeWithStandardLists) {
  Random random(2);
  IndexLists<FrameId> lists(10, 2);
  std::vector<std::list<FrameId>> model(2);
  for (int step = 0; step < 3000; ++step) {
    const auto id = static_cast<FrameId>(random.Below(10));
    const size_t list = random.Below(2);
    const bool was_member = model[0].remove(id) + model[1].remove(id) > 0;
    ASSERT_EQ(lists.Contains(id), was_member);
    const uint64_t choice = random.Below(3);
    if (!was_member || choice == 0) {
      was_member ? lists.MoveToBack(id, list) : lists.PushBack(id, list);
      model[list].push_back(id);
    } else if (choice == 1) {
      lists.MoveToFront(id, list);
      model[list].push_front(id);
    } else {
      lists.Remove(id);
    }
    std::list<FrameId> seen;
    for (FrameId at = lists.Front(list); at != lists.End(list);
         at = lists.Next(at))
      seen.push_back(at);
    ASSERT_EQ(seen, model[list]);
  }
}

// Rare pops leave the front in place, so that the log fills and is squeezed.
TEST(LogQueue, AgreesWithAStandardList) {
  Random random(3);
  for (const uint64_t pop_one_in : {2U, 20U, 3000U}) {
    for (const size_t ids : {1U, 7U, 300U}) {
      LogQueue<FrameId> queue(ids, ids);
      std::list<FrameId> model;
      for (int step = 0; step < 12000; ++step) {
        const auto id =
            static_cast<FrameId>(random.Below(1 + random.Below(ids)));
        ASSERT_EQ(queue.Contains(id), model.remove(id) > 0);
        if (random.Below(8) == 0) {
          queue.Remove(id);
        } else {
          queue.PushBack(id);
          model.push_back(id);
        }
        if (random.Below(pop_one_in) > 0) continue;
        std::list<FrameId> seen;
        queue.ForEach([&](FrameId member) { seen.push_back(member); });
        ASSERT_EQ(seen, model);
        ASSERT_EQ(queue.Front(), model.empty() ? kNoFrame : model.front());
        if (model.empty()) continue;
        queue.SetAside(model.front());
        ASSERT_TRUE(queue.IsAside(model.front()));
        model.pop_front();
      }
    }
  }
}

// The C++ standard gives the engine's 10,000th value for its default seed.
TEST(Random, IsTheStandardsSequence) {
  Random random(5489);
  for (int i = 1; i < 10000; ++i) random.Fraction();
  EXPECT_EQ(random.Below(uint64_t{1} << 63), 9981545732273789042U >> 1);
}

// A plain multiply would give the multiples of three half of all draws.
TEST(Random, IsUniformForAwkwardBounds) {
  Random random(4);
  int multiples = 0;
  for (int i = 0; i < 9000; ++i)
    multiples += random.Below(uint64_t{3} << 62) % 3 == 0 ? 1 : 0;
  EXPECT_NEAR(multiples, 3000, 200);
}

TEST(BitTree, FindsTheFirstMemberFromAnyValue) {
  Random random(1);
  for (const size_t capacity : {1U, 64U, 4096U, 300'000U}) {
    BitTree tree(capacity);
    std::set<size_t> model;
    for (int step = 0; step < 200; ++step) {
      for (const size_t from : {random.Below(capacity), capacity}) {
        const auto found = model.lower_bound(from);
        ASSERT_EQ(tree.FirstFrom(from),
                  found == model.end() ? BitTree::kNone : *found);
      }
      tree.Insert(*model.insert(random.Below(capacity)).first);
    }
  }
}

TEST(BitTree, CountsItsMembersBetweenAnyTwoValues) {
  Random random(1);
  BitTree tree(5000);
  std::set<size_t> members;
  for (int step = 0; step < 600; ++step) {
    tree.Insert(*members.insert(random.Below(5000)).first);
    const size_t to = random.Below(5001);
    const size_t from =
        to -
        random.Below(step % 2 == 0 ? to + 1 : std::min<size_t>(to, 70) + 1);
    ASSERT_EQ(
        tree.CountBetween(from, to),
        std::distance(members.lower_bound(from), members.lower_bound(to)));
  }
}

TEST(MinTree, AgreesWithScanningTheRow) {
  for (const size_t size : {1U, 15U, 16U, 17U, 256U, 700U}) {
    Random random(size);
    MinTree tree(size);
    std::vector<uint64_t> row(size, MinTree::kLargest);
    for (uint64_t step = 0; step < 3000; ++step) {
      // As with stamps, most numbers rise and many are equal.
      const size_t place = random.Below(size);
      tree.Set(place, row[place] = step / 8 + random.Below(1 + step % 7));
      const size_t from = random.Below(size);
      const size_t to = from + random.Below(size - from + 1);
      const uint64_t bound = random.Below(step / 8 + 2);
      size_t below = from;
      while (below < to && row[below] >= bound) ++below;
      ASSERT_EQ(tree.FirstBelow(bound, from, to), below);
      size_t least = from;
      for (size_t i = from; i < from + size; ++i)
        least = row[i % size] < row[least] ? i % size : least;
      ASSERT_EQ(tree.LeastFrom(from), least);
      if (step % 2 == 0) tree.Set(least, row[least] = step / 8);
    }
  }
}

TEST(NearlySortedQueue, AgreesWithASortedSet) {
  for (const size_t size : {1U, 2U, 5U, 32U}) {
    Random random(size);
    NearlySortedQueue queue(size);
    std::multiset<double> numbers;
    while (numbers.size() < size) numbers.insert(0);
    for (uint64_t step = 0; step < 2000; ++step) {
      ASSERT_EQ(queue.Pop(), numbers.extract(numbers.begin()).value());
      queue.Push(*numbers.insert(static_cast<double>(step + random.Below(20))));
    }
  }
}

}  // namespace
}  // namespace pagesim
