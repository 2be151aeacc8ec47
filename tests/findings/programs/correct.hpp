// Correct programs that end every object that they make.
// NOLINTBEGIN(bugprone-empty-catch)
#pragma once

#include <algorithm>
#include <any>
#include <array>
#include <coroutine>
#include <deque>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

#include "case.hpp"

inline const Case kTrivial("trivial", [] {
  for (int i = 0; i < 3; ++i) {
    Point point{i, 2};
    const Point& kept = Point{point.sum(), 1};
    Point{kept.sum(), 2}.sum();
    Point copy = kept;
    copy.sum();
  }
  auto* points = new Point[3]{};
  points[1].sum();
  delete[] points;
  delete new int(1);
});

struct Counter {
  explicit Counter(int start) : count(start) {}
  int next() { return ++count; }
  int count;
};

inline Counter counter_from(Counter other) { return Counter(other.next()); }

inline const Case kTrivialCopies("trivial-copies", [] {
  std::vector<Counter> counters;
  std::optional<Counter> maybe;
  for (int i = 0; i < 4; ++i) {
    Counter counter = i % 2 == 0 ? Counter(1) : counter_from(Counter(0));
    counters.push_back(counter);
    counters.back().next();
    counters.pop_back();
    counters.emplace_back(1).next();
    maybe.emplace(1).next();
    maybe.reset();
    maybe = counter;
    maybe->next();
    counter_from(counter).next();
  }
  for (Counter counter : counters) counter.next();
});

inline const Case kReusedStorage("reused-storage", [] {
  alignas(Square) char bytes[sizeof(Square)];
  for (int i = 0; i < 2; ++i) {
    Part* part = new (bytes) Part;
    part->use();
    part->~Part();
    (new (bytes) Point{1, 2})->sum();
    (new (bytes) Counter(1))->next();
    Shape* shape = new (bytes) Square;
    shape->sides();
    shape->~Shape();
  }
  Part again;
  again.~Part();
  new (&again) Part;
  again.use();
  void* raw = operator new(2 * sizeof(Part));
  std::uninitialized_default_construct_n(static_cast<Part*>(raw), 2);
  std::destroy_n(static_cast<Part*>(raw), 2);
  operator delete(raw);
});

inline const Case kContainers("containers", [] {
  std::vector<Part> parts(2);
  parts.insert(parts.begin(), Part());
  parts.erase(parts.begin() + 1);
  parts.push_back(parts[0]);
  std::ranges::sort(parts, {}, &Part::uses);
  std::swap(parts[0], parts[1]);
  std::list<Part> list(parts.begin(), parts.end());
  std::deque<Part> deque(2);
  deque.pop_front();
  deque.emplace_back().use();
  std::map<int, Part> map = {{1, Part()}, {2, Part()}};
  map.erase(1);
  map[3].use();
  std::array<Part, 2> pair;
  pair = {Part(), list.front()};
});

struct Erased {
  std::optional<Part> maybe;
  std::variant<int, Part, Square> either;
  std::any anything;
  std::function<int()> function;
  ~Erased() {}
  void change() {
    maybe.emplace().use();
    maybe.emplace().use();
    either = Part();
    either.emplace<Square>().sides();
    either = 1;
    anything = Counter(1);
    anything = Part();
    anything.emplace<Counter>(2).next();
    function = [counter = Counter(1)]() mutable { return counter.next(); };
    function();
    function = [part = Part()]() mutable { return part.use(); };
    function();
  }
};

inline const Case kSumTypes("optional-variant-any-function", [] {
  Erased erased;
  erased.change();
  erased.change();
  std::make_unique<Erased>(erased)->change();
  std::variant<Part, Square> local;
  local.emplace<1>().sides();
  local.emplace<0>().use();
});

struct Either {
  Either() : part() {}
  ~Either() { square.~Square(); }
  void change() {
    part.~Part();
    new (&square) Square;
  }
  union {
    Part part;
    Square square;
  };
};

inline const Case kUnion("union", [] {
  Either either;
  either.part.use();
  either.change();
  either.square.sides();
});

struct Counted : Shape {
  int count = 2;
  void release() {
    if (--count == 0) delete this;
  }
};

inline const Case kDeleteThis("delete-this", [] {
  auto* counted = new Counted;
  counted->release();
  counted->release();
});

struct Recycled : Part {
  static inline void* spare = nullptr;
  static void* operator new(std::size_t size) {
    return spare != nullptr ? std::exchange(spare, nullptr) : ::operator new(size);
  }
  static void operator delete(void* storage) { ::operator delete(std::exchange(spare, storage)); }
};

struct Slotted : Part {
  alignas(Part) static inline char slot[sizeof(Part)];
  static void* operator new(std::size_t /*size*/) { return slot; }
  static void operator delete(void* /*storage*/) {}
};

inline const Case kOwnNew("own-operator-new", [] {
  for (int i = 0; i < 3; ++i) {
    std::make_unique<Recycled>()->use();
    auto* slotted = new Slotted;
    slotted->use();
    delete slotted;
  }
});

struct Empty {
  Empty() {}
  ~Empty() {}
  void touch() {}
};
struct Left : virtual Square, Empty {};
struct Right : virtual Square {
  [[no_unique_address]] Empty empty;
  Part right;
};
struct Diamond : Left, Right {};
struct OnlyEmpty : Empty {};

inline const Case kBases("empty-and-virtual-bases", [] {
  Diamond diamond;
  Diamond copy = diamond;
  copy = diamond;
  copy.touch();
  Right* right = new Diamond;
  right->empty.touch();
  delete right;
  std::shared_ptr<Empty> base = std::make_shared<OnlyEmpty>();
  base.reset(new OnlyEmpty);
  OnlyEmpty{}.touch();
  delete new OnlyEmpty{};
  delete[] new Diamond[2];
});

struct Failure : std::runtime_error {
  Failure() : std::runtime_error("failure") {}
  Part part;
};
struct HalfBuilt : Square {
  HalfBuilt() : fragile(true) {}
  Fragile fragile;
};
struct Delegating : Part {
  Delegating() {}
  explicit Delegating(int code) : Delegating() { throw code; }
};

inline const Case kExceptions("exceptions", [] {
  std::exception_ptr kept;
  try {
    throw Failure();
  } catch (Failure copy) {  // NOLINT(misc-throw-by-value-catch-by-reference)
    kept = std::current_exception();
  }
  try {
    std::rethrow_exception(kept);
  } catch (Failure& failure) {
    failure.part.use();
  }
  const std::array<void (*)(), 5> throwers = {
      [] { delete new HalfBuilt; }, [] { std::make_shared<HalfBuilt>(); },
      [] { delete[] new Fragile[2]{Fragile(false), Fragile(true)}; },
      [] { delete new Delegating(1); }, [] { std::vector<Fragile>().emplace_back(true); }};
  for (auto thrower : throwers) {
    try {
      thrower();
    } catch (int) {
    }
  }
});

struct Family : std::enable_shared_from_this<Family> {
  std::weak_ptr<Family> parent;
  std::vector<std::shared_ptr<Family>> children;
};

inline const Case kSmartPointers("smart-pointers", [] {
  std::weak_ptr<Family> watcher;
  auto parent = std::make_shared<Family>();
  parent->children.push_back(std::make_shared<Family>());
  parent->children[0]->parent = watcher = parent->shared_from_this();
  auto ring = std::make_shared<Family>();
  ring->children.push_back(ring);
  ring->children.clear();
  std::unique_ptr<Shape> shape = std::make_unique<Square>();
  std::shared_ptr<Shape> shared = std::move(shape);
  std::make_unique<Part[]>(2)[1].use();
  std::make_shared<Part[]>(2)[1].use();
  std::make_shared<Point>()->sum();
});

inline const Case kThreads("threads", [] {
  auto shared = std::make_shared<Part>();
  for (int i = 0; i < 3; ++i) {
    Part* handed = nullptr;
    std::thread([shared, &handed, copy = Part()]() mutable {
      thread_local Part own;
      Part local = copy;
      own.use();
      shared->use();
      handed = new Part(local);
    }).join();
    delete handed;
  }
});

struct Task {
  struct promise_type {  // NOLINT(readability-identifier-naming): the language's name.
    Task get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<> handle;
};

inline Task count_up(Part part) {
  for (int i = 0; i < 3; ++i) {
    Part local = part;
    co_await std::suspend_always();
    local.use();
  }
}

inline const Case kCoroutine("coroutine", [] {
  Task task = count_up(Part());
  task.handle.resume();
  task.handle.destroy();
});
// NOLINTEND(bugprone-empty-catch)
