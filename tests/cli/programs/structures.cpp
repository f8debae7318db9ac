// The three structures of structures.c, as the standard library's containers.

#include <array>
#include <stdexcept>
#include <unordered_map>
#include <vector>

namespace shop {
namespace {

constexpr unsigned kItems = 60000;

class Stock {
 public:
  [[gnu::noinline]] void Fill() {
    for (unsigned item = 0; item < kItems; ++item) items_[item][0] = 1;
  }
  [[gnu::noinline]] int Probe(unsigned item) const {
    return items_.at(item)[0];
  }

 private:
  std::unordered_map<unsigned, std::array<int, 60>> items_;
};

[[gnu::noinline]] int Sum(const std::vector<int>& numbers) {
  int sum = 0;
  for (const int number : numbers) sum += number;
  return sum;
}

}  // namespace
}  // namespace shop

int main() {
  std::vector<int> hot(1 << 18, 1);
  const std::vector<int> scanned(1 << 19, 1);
  // Destroying it would be a second scan.
  static shop::Stock* const stock = new shop::Stock;
  stock->Fill();
  hot[0] = shop::Sum(scanned);
  try {
    stock->Probe(shop::kItems);
  } catch (const std::out_of_range&) {
    ++hot[0];
  }
  unsigned long random = 1;
  for (size_t turn = 0; turn < 40000; ++turn) {
    random = random * 6364136223846793005 + 1442695040888963407;
    hot[turn % 256 * 1024] += stock->Probe((random >> 33) % shop::kItems);
  }
  return hot[0] == 0;
}
