#include <cstdint>
#include <iostream>
#include <lifeline/memory.hpp>
#include <vector>

using namespace lifeline;

FirstFitHeap heap(14);

void invite(std::size_t expected) {
  std::pmr::vector<std::int64_t> guests(&heap);  // 2 a unit.
  guests.reserve(expected);
  try {
    while (guests.size() < 16) guests.push_back(0);
    std::cout << "All 16 are listed\n";
  } catch (const NoRoom& error) {
    std::cout << "Sorry, " << error.what() << '\n';
  }
}

int main() {
  invite(2);
  std::cout << "Again, with room reserved\n";
  invite(16);
}
