// The program behind `pagesim demo`. It makes up a text, lists the places of
// each word, and sorts the words by frequency: a mix of tree searches, growing
// arrays and scans. README.md says how its trace is recorded.

#include <algorithm>
#include <cstdio>
#include <map>
#include <random>
#include <string>
#include <vector>

int main() {
  constexpr int kWords = 2500;
  std::minstd_rand random(1);
  std::map<std::string, std::vector<int>> places;
  for (int place = 0; place < kWords; ++place) {
    // Short words come up again and again, and long ones once.
    std::string word(1 + random() % 6, ' ');
    for (char& letter : word) letter = static_cast<char>('a' + random() % 12);
    places[word].push_back(place);
  }

  std::vector<const decltype(places)::value_type*> ranking;
  ranking.reserve(places.size());
  for (const auto& entry : places) ranking.push_back(&entry);
  std::ranges::stable_sort(ranking, std::greater(), [](const auto* entry) {
    return entry->second.size();
  });
  std::printf("%zu words; the commonest is '%s'\n", ranking.size(),
              ranking[0]->first.c_str());
}
