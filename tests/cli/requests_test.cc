// Requests to a prefix cache, against a model that is written from the
// definition.

#include <gmock/gmock.h>

#include <algorithm>
#include <random>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using Chain = std::vector<int>;  // A block is the chain that ends with it.

struct NaiveCounts {
  int hits = 0;
  int prefix_hits = 0;
};

// It evicts the oldest block outside the window, or else the one needed last.
NaiveCounts Naive(const std::vector<Chain>& requests, size_t frames,
                  size_t lookahead, bool is_lru) {
  std::vector<std::pair<Chain, size_t>> references;  // With the request.
  for (size_t request = 0; request < requests.size(); ++request) {
    for (Chain block = requests[request]; !block.empty(); block.pop_back())
      references.emplace_back(block, request);
  }
  NaiveCounts counts;
  std::vector<Chain> cache;
  for (size_t at = 0; at < references.size(); ++at) {
    const auto& [block, request] = references[at];
    for (size_t length = 1;
         block == requests[request] && length <= block.size(); ++length) {
      Chain prefix = block;
      prefix.resize(length);
      if (std::ranges::count(cache, prefix) == 0) break;
      ++counts.prefix_hits;
    }
    if (std::ranges::count(cache, block) > 0) {
      ++counts.hits;
      if (!is_lru) continue;
      std::erase(cache, block);
    } else if (cache.size() == frames) {
      const size_t last_request = request + lookahead;
      cache.erase(
          std::ranges::max_element(cache, {}, [&](const Chain& resident) {
            for (size_t next = at; next < references.size() &&
                                   references[next].second <= last_request;
                 ++next) {
              if (references[next].first == resident) return next;
            }
            return SIZE_MAX;
          }));
    }
    cache.push_back(block);
  }
  return counts;
}

class Requests : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    std::minstd_rand random(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    std::string text;
    for (Chain& chain : requests_) {
      chain.resize(1 + random() % 7);
      for (int& id : chain)
        id = static_cast<int>(random() % 3 / 2 + random() % 9 / 8);
      absl::StrAppend(&text, R"({"hash_ids": [)", absl::StrJoin(chain, ", "),
                      "]}\n");
    }
    Write("t", text);
  }

  std::vector<Chain> requests_{150};
};

TEST_F(Requests, CountAsTheDefinitionDoes) {
  for (const char* mmu : {"on", "off"}) {
    const auto rows = Rows(
        absl::StrCat("pagesim run t --policy lru,fifo --frames 1,3,12,40 "
                     "--lookahead 0,1,6,999 --lookahead-model requests --mmu ",
                     mmu));
    ASSERT_EQ(rows.size(), 32U);
    for (const auto& row : rows) {
      const NaiveCounts naive =
          Naive(requests_, row.at("frames"), row.at("lookahead"),
                row.at("policy") == "lru");
      EXPECT_EQ(row.at("hits"), naive.hits) << row;
      EXPECT_EQ(row.at("prefix_hits"), naive.prefix_hits) << row;
    }
  }
}

TEST_F(Requests, SuitEveryPolicyAndNoneBeatsOpt) {
  for (const char* flags :
       {"--policy clock,sieve,arc,s3-fifo,lirs,lfu,random,mglru,linux-lru,opt "
        "--prefetch on,off",
        "--policy clock,linux-lru,opt --watermarks 1,2",
        "--policy "
        "lru-blocked,marking,lru-marking,random-blocked,online-min,guard,"
        "opt"}) {
    for (const auto& row :
         Rows(absl::StrCat("pagesim run t --frames 4,30 --lookahead 0,2,99 "
                           "--lookahead-model requests ",
                           flags)))
      EXPECT_GE(row.at("ratio_to_opt"), 1) << row;
  }
}

TEST_F(Requests, GivePrefixHitsWithAnyLookaheadAndSayWhatTheyNeed) {
  for (const auto& row :
       Rows("pagesim run t --policy lru --frames 5,9 --mmu off"))
    EXPECT_GE(row.at("prefix_hits"), row.at("hits"));
  ExpectRefusal("pagesim run --refs '1 2' --lookahead-model requests",
                "mooncake");
  ExpectRefusal(
      "pagesim run t --format mooncake --policy lru --frames 9 "
      "--lookahead-model requests --predictor stride",
      "not guessed");
}

using Twitter = ResultsShell;

// The object has 10 + 90 bytes, and its first get found nothing.
TEST_F(Twitter, SizesAnObjectByItsKeyAndItsFirstValue) {
  Write("t", "0,k,10,0,1,get,0\n1,k,10,90,1,set,0\n");
  EXPECT_EQ(Rows("pagesim run t --cost-model bit --policy lru --memory 1KiB")
                .at(0)
                .at("cost"),
            100);
}

using Info = Shell;

TEST_F(Info, ShowsTheFirstReferencesBesideTheirLines) {
  Write("t", "pid,address,op\n7,8192,W\n");
  EXPECT_THAT(Out("pagesim info t"),
              testing::HasSubstr("line 2, '7,8192,W'\n    7:0x2w\n"));
}

}  // namespace
}  // namespace pagesim
