// Correct programs in which the compiler or the standard library works out of sight.
#include <exception>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "part.hpp"

namespace {

struct Pair {
  Part first;
  Part second;
};

Pair make_pair_of(const Part& model) {
  return {model, Part(1)};  // returns
}

void braces() {
  Part model;
  std::vector<Part> row{Part(1)};               // lists
  std::function<void()> function = [model] {};  // captures
  Pair pair = make_pair_of(model);
}

struct Own : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "own"; }
};

void throws() {
  try {
    static_cast<void>(std::stoi("x"));  // converts
  } catch (const std::exception&) {
    std::puts("caught");
  }
  try {
    throw Own();
  } catch (const Own&) {
    std::puts("caught");
  }
}

struct Purse {
  explicit Purse(int start) : coins(start) {}
  Purse(Purse&& other) noexcept : coins(other.coins) { other.coins = 0; }
  int coins;
};

void moving() {
  Purse old(12);
  Purse fresh(std::move(old));
}

struct Cart {
  Cart() = default;
  explicit Cart(int /*size*/) : Cart() {}
  int* load = nullptr;
};

void defaulted() { Cart cart(1); }

struct Point {
  int x;
  void show() const { std::printf("%d\n", x); }
};

void loops() {
  for (int i = 0; i < 2; ++i) {
    Point each{i};
    each.show();
  }
  {
    Point once{0};
    for (int i = 0; i < 2; ++i) {
      once.show();
      ++once.x;
    }
  }
}

void borrowing() {
  Purse purse(1);
  auto spend = [&purse] { --purse.coins; };
  spend();
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"braces", braces},
                             {"throws", throws},
                             {"moving", moving},
                             {"defaulted", defaulted},
                             {"loops", loops},
                             {"borrowing", borrowing}});
}
