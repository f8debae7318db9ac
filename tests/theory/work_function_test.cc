#include <numeric>

#include "tests/theory/harness.h"
#include "theory/adversary/task_adversary.h"
#include "theory/work_function/task_system.h"

namespace pagesim {
namespace {

// For each placing of the servers, the least cost of serving the requests and
// ending there. Any server may move anywhere at any time.
class NaiveWork {
 public:
  NaiveWork(const Problem& problem, const PageSet& start) : problem_(problem) {
    for (uint32_t bits = 0; bits < 1U << problem.pages; ++bits) {
      PageSet set;
      for (uint32_t page = 0; page < problem.pages; ++page) {
        if ((bits >> page & 1) != 0) set.insert(PageId{page});
      }
      if (set.size() == start.size()) work_[set] = Matching(start, set);
    }
  }

  void Request(PageId page) {
    const std::map<PageSet, double> before = work_;
    for (auto& [set, work] : work_) {
      work = INFINITY;
      for (const auto& [via, so_far] : before) {
        if (via.contains(page))
          work = std::min(work, so_far + Matching(via, set));
      }
    }
  }

  PageSet Move(const PageSet& servers, PageId page) const {
    const auto moved = [&](PageId server) {
      PageSet set = servers;
      set.erase(server);
      set.insert(page);
      return set;
    };
    return moved(std::ranges::min(servers, {}, [&](PageId server) {
      return work_.at(moved(server)) + problem_.metric->Between(server, page);
    }));
  }

  double Least() const {
    double least = INFINITY;
    for (const auto& [set, work] : work_) least = std::min(least, work);
    return least;
  }

 private:
  double Matching(const PageSet& from, const PageSet& to) const {
    std::vector<PageId> order(from.begin(), from.end());
    double least = INFINITY;
    do {
      least = std::min(
          least, std::inner_product(order.begin(), order.end(), to.begin(), 0.0,
                                    std::plus(), [&](PageId a, PageId b) {
                                      return problem_.metric->Between(a, b);
                                    }));
    } while (std::ranges::next_permutation(order).found);
    return least;
  }

  const Problem& problem_;
  std::map<PageSet, double> work_;
};

TEST(WorkFunction, EqualsItsDefinitionAndOptIsTheLeastWork) {
  for (uint64_t seed = 0; seed < 24; seed += 2) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 30, 5);
    made.problem.capacity = 1 + seed % 3;
    made.AddMetric();
    const Served served = ServeAll(kWorkFunction, made.problem);
    Position now = 0;
    while (served.memories[now].size() < made.problem.capacity) ++now;
    PageSet servers = served.memories[now];
    NaiveWork work(made.problem, servers);
    for (; now < made.sequence.size(); ++now) {
      const PageId page = made.sequence[now].page();
      work.Request(page);
      if (!servers.contains(page)) servers = work.Move(servers, page);
      ASSERT_EQ(served.memories[now], servers) << now;
    }
    EXPECT_EQ(MeanCost(kOptimum, made.problem, 1), work.Least());
  }
}

// The near server shuttles until that has cost about twice the far one's trip.
TEST(WorkFunction, BringsAFarServerOnceShuttlingHasCostEnough) {
  std::vector<PageAddress> places = NumberedPages(3, 10);
  places[2].page = VirtualPage{11};
  const Metric line = Metric::OfLine(places);
  Sequence sequence = Reads({0, 1});
  for (uint32_t at = 0; at < 40; ++at)
    sequence.emplace_back(PageId{2 - at % 2}, false);
  const Problem problem = {
      .references = sequence, .pages = 3, .capacity = 2, .metric = &line};
  EXPECT_EQ(MeanCost(kWorkFunction, problem, 1), 29);
  EXPECT_EQ(MeanCost(kOptimum, problem, 1), 11);
}

TEST(TaskSystem, HasTheKnownCostsAgainstItsAdversary) {
  for (const auto& [states, cost, least] : {std::tuple{2U, 44'751, 15'000},
                                            {3U, 49'701, 10'000},
                                            {4U, 52'077, 7'500}}) {
    const TaskGameResult plain = PlayTasks({.states = states}).value();
    EXPECT_EQ(plain.cost, cost);
    EXPECT_EQ(plain.opt_cost, least);
    // Fillers add the same to both sides, so they changed no move.
    const TaskGameResult ahead =
        PlayTasks({.states = states, .lookahead = 3}).value();
    EXPECT_GT(ahead.cost, cost);
    EXPECT_NEAR(ahead.cost - ahead.opt_cost, cost - least, 1e-6);
    EXPECT_GE(ahead.cost / ahead.opt_cost, ahead.bound.value);
  }
}

TEST(TaskSystem, IsWithinItsRatioOfEveryScheduleOnRandomTasks) {
  for (uint64_t seed = 0; seed < 12; ++seed) {
    const size_t states = 2 + seed % 4;
    RandomProblem made(seed, 1, states);
    made.AddMetric();
    const auto distance = [&](size_t from, size_t to) {
      return made.metric.Between(static_cast<PageId>(from),
                                 static_cast<PageId>(to));
    };
    TaskSystem system(made.metric, states);
    std::vector<double> least(states, INFINITY);  // By the last task's state.
    least[0] = 0;
    double paid = 0;
    for (int done = 0; done < 300; ++done) {
      std::vector<double> task(states);
      for (double& cost : task)
        cost = static_cast<double>(made.random.Below(6));
      const size_t from = system.state();
      system.Perform(task);
      paid += distance(from, system.state()) + task[system.state()];
      const std::vector<double> before = least;
      for (size_t to = 0; to < states; ++to) {
        for (size_t via = 0; via < states; ++via)
          least[to] = std::min(least[to], before[via] + distance(via, to));
        least[to] += task[to];
      }
    }
    EXPECT_EQ(system.cost(), paid);
    EXPECT_EQ(system.least_cost(), std::ranges::min(least));
    EXPECT_LE(paid, static_cast<double>(2 * states - 1) * system.least_cost());
  }
}

}  // namespace
}  // namespace pagesim
