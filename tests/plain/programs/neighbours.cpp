// A correct program that shares its objects with code that the probe cannot see.
#include <memory>

#include "foreign.hpp"
#include "part.hpp"

namespace {

void destructors() {
  const Handle local;
  delete new Handle;
  const auto owned = std::make_unique<Handle>();
  discard(new Ticket);
}

void vectors() {
  std::vector<int> numbers;
  numbers.reserve(4);
  numbers.push_back(1);
  append(numbers);
  std::printf("%d\n", numbers[1]);
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"destructors", destructors}, {"vectors", vectors}});
}
