// Correct programs whose objects are held by the standard library.
#include <algorithm>
#include <any>
#include <array>
#include <deque>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <variant>
#include <vector>

#include "part.hpp"

namespace {

void unique() {
  auto first = std::make_unique<Part>();
  auto second = std::move(first);  // hands over
  second.reset();                  // lets go
}

void shared() {
  std::weak_ptr<Part> watcher;
  {
    auto first = std::make_shared<Part>();
    watcher = first;
    {
      auto second = first;  // shares
    }  // ends second
  }
  std::puts(watcher.expired() ? "expired" : "alive");
}

struct Garage {
  std::unique_ptr<Part> spare = std::make_unique<Part>();
  std::vector<Part> shelf;
};

void as_members() {
  Garage garage;
  garage.shelf.emplace_back();
}

struct Risky {
  Risky() {}
  Risky(const Risky& /*other*/) {}
  Risky(Risky&& /*other*/) {}  // NOLINT(performance-noexcept-move-constructor)
  ~Risky() {}
};

template <class T>
void growth() {
  std::vector<T> row;
  row.reserve(1);
  row.emplace_back();
  row.emplace_back();
}

struct Plain {
  explicit Plain(int start) : number(start) {}
  int number;
  bool operator<(const Plain& other) const { return number < other.number; }
};
struct Bare {
  Part part;
  int number;
};

void assortment() {
  std::optional<Part> maybe(std::in_place);
  maybe.reset();
  maybe.emplace();
  std::variant<int, Part, Risky> either = Part();
  either.emplace<Risky>();
  either.emplace<int>(1);
  std::any anything = Part();
  std::array<Part, 2> fixed;
  std::tuple<Part, int, Risky> tuple;
  std::pair<Part, Part> pair;
  std::swap(pair.first, pair.second);
  std::list<Part> list(2);
  std::deque<Bare> deque(2);
  std::map<int, Part> map = {{1, Part()}};
  const std::function<void()> function = [copy = Part()] { copy.self(); };
  function();
  std::vector<Plain> plain = {Plain(2), Plain(1)};
  plain.emplace_back(0);
  std::sort(plain.begin(), plain.end());
  plain.clear();
  std::vector<Bare> bare;
  bare.push_back({Part(), 1});
  bare.insert(bare.begin(), {Part(), 2});
  bare.erase(bare.begin());
  std::vector<std::shared_ptr<Plain>> pointers(2, std::make_shared<Plain>(1));
  pointers.pop_back();
  auto array = std::make_unique<Part[]>(2);
  auto aggregate = std::make_unique<Bare>();
  std::shared_ptr<Part> separate(new Part);  // NOLINT(modernize-make-shared)
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"unique", unique},
                             {"shared", shared},
                             {"members", as_members},
                             {"moving-growth", growth<Part>},
                             {"copying-growth", growth<Risky>},
                             {"assortment", assortment}});
}
