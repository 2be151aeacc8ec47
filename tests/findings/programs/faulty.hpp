// NOLINTBEGIN(clang-analyzer-*,bugprone-*,clang-diagnostic-*): each case is a mistake.
#pragma once

#include <cstdlib>
#include <functional>
#include <memory>
#include <stdexcept>
#include <thread>
#include <vector>

#include "case.hpp"

inline const Case kLeak("leak", [] {
  new Part;    // leak: leak
  new int[4];  // leak: leak
});

inline const Case kLostList("lost-list", [] {
  auto* head = new Link;  // lost-list: leak
  head->next = new Link{nullptr, head};
  head->next->next = new Link{nullptr, head->next};
});

struct Box {
  std::vector<std::unique_ptr<Part>> parts;
  std::unique_ptr<Shape> shape;
};

inline const Case kLostOwner("lost-owner", [] {
  auto older = std::make_unique<Square>();
  auto* box = new Box;  // lost-owner: leak
  box->shape = std::move(older);
  box->parts.push_back(std::make_unique<Part>());
});

inline const Case kReplacedGlobal("replaced-global", [] {
  static Part* current = nullptr;
  current = new Part;  // replaced-global: leak
  current = new Part;
});

struct Careless {
  Careless() {
    part = new Part;  // throwing-constructor: leak
    Fragile fragile(true);
  }
  Part* part;
  ~Careless() { delete part; }
};

inline const Case kThrowingConstructor("throwing-constructor", [] {
  try {
    Careless careless;
  } catch (int) {
  }
});

struct Node {
  std::shared_ptr<Node> next;
  std::unique_ptr<Part> part;
  std::function<void()> callback;
};

inline const Case kRing("ring", [] {
  auto first = std::make_shared<Node>();  // ring: cycle
  first->next = std::make_shared<Node>();
  first->next->next = first;
  first->next->part = std::make_unique<Part>();
});

inline const Case kOwnsItself("owns-itself", [] {
  std::shared_ptr<Node> node(new Node);  // owns-itself: cycle
  node->next = node;
});

inline const Case kDeleteTwice("delete-twice", [] {
  auto* part = new Part;
  delete part;
  delete part;  // delete-twice: double-free
});

inline const Case kDeleteTrivialTwice("delete-trivial-twice", [] {
  auto* point = new Point{1, 2};
  delete point;
  delete point;  // delete-trivial-twice: double-free
});

struct Shallow {
  Square* square = new Square;
  ~Shallow() { delete square; }  // shallow-copy: double-free
};

inline const Case kShallowCopy("shallow-copy", [] {
  Shallow one;
  Shallow other = one;
});

inline const Case kDestroyTwice("destroy-twice", [] {
  Part part;
  part.~Part();
});  // destroy-twice: double-free

inline const Case kUseHeap("use-heap", [] {
  auto* square = new Square;
  delete square;
  for (int i = 0; i < 2; ++i) square->part.use();  // use-heap: use-after-free
});

inline const Case kCopyDead("copy-dead", [] {
  auto* square = new Square;
  delete square;
  Square copy = *square;  // copy-dead: use-after-free
});

inline const Case kUseStack("use-stack", [] {
  Part* stale = nullptr;
  {
    Part local;
    stale = &local;
  }
  stale->use();  // use-stack: use-after-free
});

inline Part& same(Part&& part) { return part; }

inline const Case kUseTemporary("use-temporary", [] {
  Part& stale = same(Part());
  stale.use();  // use-temporary: use-after-free
});

inline Part& late_static() {
  static Part part;
  return part;
}

struct Early {
  ~Early() { late_static().use(); }  // use-static: use-after-free
};

inline const Case kUseStatic("use-static", [] {
  static Early early;
  late_static();
});

inline const Case kUseElement("use-element", [] {
  std::vector<Part> parts(1);
  Part& first = parts[0];
  parts.emplace_back();
  first.use();  // use-element: use-after-free
});

inline const Case kDeleteLocal("delete-local", [] {
  Part local;
  Part* part = &local;
  delete part;  // delete-local: invalid-free
});

inline const Case kDeleteStatic("delete-static", [] {
  static Part lasting;
  std::unique_ptr<Part> owner(&lasting);
  owner.reset();  // delete-static: invalid-free
});

inline const Case kDeleteArray("delete-array", [] {
  Part* parts = new Part[2];
  delete parts;  // delete-array: invalid-free
});

inline const Case kDeleteNumbers("delete-numbers", [] {
  int* numbers = new int[2];
  delete numbers;  // delete-numbers: invalid-free
});

struct Wider : Part {
  std::unique_ptr<Part> more = std::make_unique<Part>();
};

inline const Case kThroughBase("through-base", [] {
  Part* part = new Wider;
  delete part;  // through-base: skipped-destructor
});

struct Placed : Point {
  Part part;
};

inline const Case kThroughTrivialBase("through-trivial-base", [] {
  Point* point = new Placed;
  delete point;  // through-trivial-base: skipped-destructor
});

inline const Case kNeverDestroyed("never-destroyed", [] {
  alignas(Part) char bytes[sizeof(Part)];
  new (bytes) Part;
});  // never-destroyed: skipped-destructor

inline const Case kBuildOver("build-over", [] {
  Wider wider;
  new (&wider) Wider;  // build-over: overwritten-object
});

inline const Case kNull("null", [] {
  auto owned = std::make_unique<Part>();
  Part* part = nullptr;
  part->use();  // null: null-use
});

inline const Case kWild("wild", [] {
  const Part part;
  auto* wild = reinterpret_cast<int*>(std::size_t{1} << 20U);  // NOLINT(*-int-to-ptr)
  *wild = 1;                                                   // wild: crash
});

inline const Case kUncaught("uncaught", [] {
  auto owned = std::make_unique<Part>();
  throw std::runtime_error("nobody listens");  // uncaught: crash
});

struct Loud {
  ~Loud() { throw 1; }  // throwing-destructor: crash
};

inline const Case kThrowingDestructor("throwing-destructor", [] { Loud loud; });

inline const Case kNotJoined("not-joined",
                             [] { std::thread thread([] {}); });  // not-joined: crash, anywhere
// NOLINTEND(clang-analyzer-*,bugprone-*,clang-diagnostic-*)
