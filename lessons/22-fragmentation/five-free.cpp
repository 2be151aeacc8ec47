#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

constexpr std::size_t kSeat = 16;  // Bytes: one unit.

int main() {
  FirstFitHeap row(10);
  void* ann = row.allocate(2 * kSeat);
  void* ben = row.allocate(3 * kSeat);
  void* cat = row.allocate(2 * kSeat);
  void* dan = row.allocate(2 * kSeat);
  row.free(ann);
  row.free(cat);
  std::cout << row.free_units() << " seats are free\n";
  try {
    void* eve = row.allocate(3 * kSeat);
    std::cout << "Eve's three sit down\n";
    row.free(eve);
  } catch (const NoRoom& error) {
    std::cout << "Sorry, " << error.what() << '\n';
  }
  row.free(ben);
  row.free(dan);
}
