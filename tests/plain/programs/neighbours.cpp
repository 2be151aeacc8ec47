// A correct program that shares its objects with code that the probe cannot see.
#include <memory>

#include "foreign.hpp"
#include "part.hpp"

// The C library has a function of this name, which the probe needs.
int open = 0;  // NOLINT(misc-use-internal-linkage)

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

void visit(const std::vector<std::vector<int>>& edges, int node) {
  ++open;
  for (const int next : edges[node]) visit(edges, next);
}

/// Without the probe, its frames take most of the usual 8 MB of stack.
void deep() {
  constexpr int kNodes = 70'000;
  std::vector<std::vector<int>> edges(kNodes);
  for (int node = 1; node < kNodes; ++node) edges[node - 1].push_back(node);
  visit(edges, 0);
  std::printf("%d\n", open);
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"destructors", destructors}, {"vectors", vectors}, {"deep", deep}});
}
