// Correct programs in which objects come and go where the probe sees little.
// NOLINTBEGIN(bugprone-empty-catch)
#pragma once

#include <future>
#include <memory_resource>
#include <set>
#include <tuple>
#include <unordered_map>

#include "correct.hpp"

struct Wrapper {
  Part only;
};
struct Pair {
  Part first;
  Wrapper second;
};
struct Extended : Part {};
struct Wide : Square {
  Part more;
};

inline Pair pair_of(Wrapper wrapper) { return {Part(), wrapper}; }

inline const Case kAggregates("aggregates", [] {
  for (int i = 0; i < 2; ++i) {
    Wrapper{}.only.use();
    Extended{}.use();
    const Pair& kept = Pair{Part(), {Part()}};
    auto [first, second] = pair_of({kept.first});
    second.only.use();
    Extended named{Part()};
    named.use();
    std::vector<Pair> pairs = {{}, pair_of({})};
    pairs.push_back({});
    std::optional<Wrapper> maybe = Wrapper{};
    maybe.emplace();
  }
});

inline const Case kNewAggregates("new-aggregates", [] {
  delete new Wrapper{};
  delete new Wrapper{Part()};
  delete new Extended{};
  delete new Extended{Part()};
  delete new Pair{Part(), {}};
  delete new Pair(pair_of({}));
  delete[] new Wrapper[2]{};
  delete[] new Extended[2]{{}, {Part()}};
  std::unique_ptr<Wrapper>(new Wrapper{})->only.use();
  std::shared_ptr<Extended>(new Extended{})->use();
  std::make_unique<Pair>(Part(), Wrapper{})->first.use();
  std::make_shared<Wrapper>(Part())->only.use();
  delete new std::pair<Part, Part>;
  delete new std::optional<Part>(Part());
  delete new std::array<Part, 1>{};
  delete new std::vector<Part>(2);
  delete new auto([part = Part()] {});
});

inline const Case kPlacedAggregates("placed-aggregates", [] {
  alignas(Pair) char bytes[sizeof(Pair)];
  void* raw = std::malloc(sizeof(Pair));
  for (void* storage : {static_cast<void*>(bytes), raw, static_cast<void*>(bytes), raw}) {
    std::destroy_at(new (storage) Wrapper{});
    std::destroy_at(new (storage) Extended{});
    std::destroy_at(new (storage) Pair{});
    std::construct_at(static_cast<Part*>(storage))->~Part();
  }
  std::free(raw);
});

struct Failing {
  Part part;
  Fragile fragile;
};

inline const Case kFailingAggregates("failing-aggregates", [] {
  const std::array<void (*)(), 4> throwers = {[] { Failing failing{Part(), Fragile(true)}; },
                                              [] { delete new Failing{Part(), Fragile(true)}; },
                                              [] { throw Wrapper{}; }, [] { throw Extended{}; }};
  for (auto thrower : throwers) {
    try {
      thrower();
    } catch (...) {
    }
  }
});

template <class T>
class SmallVector {
 public:
  SmallVector() {}
  ~SmallVector() {
    while (size_ > 0) pop();
  }
  T& push(const T& value) { return *new (data() + size_++) T(value); }
  void pop() { data()[--size_].~T(); }

 private:
  T* data() { return reinterpret_cast<T*>(bytes_); }
  int size_ = 0;
  alignas(T) char bytes_[4 * sizeof(T)];
};

inline const Case kOwnContainer("own-container", [] {
  SmallVector<Part> parts;
  auto counters = std::make_unique<SmallVector<Counter>>();
  for (int i = 0; i < 3; ++i) {
    parts.push(Part()).use();
    parts.push(Part()).use();
    parts.pop();
    counters->push(Counter(i)).next();
    counters->pop();
  }
});

inline const Case kLibrary("more-of-the-library", [] {
  std::async(std::launch::deferred, [part = Part()] { return part; }).get().use();
  std::async(std::launch::async, pair_of, Wrapper{}).get().first.use();
  std::function<Part(Part)> function = [](Part part) { return part; };
  function(function(Part())).use();
  auto tuple = std::make_tuple(Empty(), Part(), OnlyEmpty(), Square());
  tuple = decltype(tuple)();
  std::unordered_map<int, Wide> map;
  map[1].sides();
  auto node = map.extract(1);
  node.mapped().sides();
  std::array<std::byte, 1024> bytes{};
  std::pmr::monotonic_buffer_resource arena(bytes.data(), bytes.size());
  std::pmr::vector<Part> parts(&arena);
  for (int i = 0; i < 3; ++i) parts.emplace_back().use();
  std::ranges::sort(parts, {}, &Part::uses);
});

struct Ordered {
  int key;
  bool operator<(const Ordered& other) const { return key < other.key; }
};

inline const Case kTrivialInLibrary("trivial-in-the-library", [] {
  std::vector<Ordered> all = {{3}, {1}, {2}};
  for (int i = 0; i < 3; ++i) {
    std::sort(all.begin(), all.end());
    std::set<Ordered> set(all.begin(), all.end());
    all.clear();
    all.assign(set.rbegin(), set.rend());
    all.push_back(std::min(Ordered{i}, Ordered{1}));
    std::sort(all.begin(), all.end(), [](Ordered one, Ordered other) { return other < one; });
  }
});

struct Tree {
  explicit Tree(int depth) : left(depth > 0 ? new Tree(depth - 1) : nullptr) {}
  ~Tree() { delete left; }
  Tree* left;
};

inline const Case kRecursion("recursion", [] { Tree tree(3); });
// NOLINTEND(bugprone-empty-catch)
