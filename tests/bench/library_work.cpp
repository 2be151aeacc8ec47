// A program that spends its time in the standard library's containers and algorithms.
#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

int main() {
  std::vector<int> numbers;
  unsigned state = 1;
  for (int i = 0; i < 200000; ++i) {
    state = state * 1664525 + 1013904223;
    numbers.push_back(static_cast<int>(state >> 8));
  }
  std::sort(numbers.begin(), numbers.end());  // NOLINT(modernize-use-ranges): as most programs do.

  std::map<int, std::string> names;
  for (std::size_t i = 0; i < 20000; ++i) names[numbers[i * 7]] = std::to_string(i);
  std::printf("%zu\n", names.size());
}
