// NOLINTBEGIN(clang-analyzer-*,bugprone-*): each scene is a mistake.
#include <cstdlib>
#include <memory>
#include <new>

#include "part.hpp"

namespace {

struct Link {
  int value;
  Link* next;
};

void leak() {
  new Part;
  int* numbers = new int[4];
  numbers[0] = 0;
  Link* head = new Link{1, nullptr};
  head->next = new Link{2, nullptr};
  delete head;
}

struct Node {
  std::shared_ptr<Node> next;
};

void cycle() {
  auto node = std::make_shared<Node>();
  node->next = node;
}

void twice() {
  Part* part = new Part;
  delete part;
  delete part;
}

const Part& local_of_callee() {
  Part local;
  return local.self();
}

void dead() {
  Part* freed = new Part;
  delete freed;
  freed->self();
  const Part& dangling = Part(1).self();
  Part copy = dangling;
  local_of_callee().self();
}

void stale() {
  int* number = new int(1);
  delete number;
  *number = 2;
}

struct Base {
  ~Base() {}
};
struct Derived : Base {
  Derived() {}
  Part part;
};

void through_base() {
  Base* base = new Derived;
  delete base;
}

void overwrite() {
  Part part;
  new (&part) Part(1);
}

void not_from_new() {
  Part part;
  operator delete(&part);
}

struct Counter {
  Counter() {}
};

void mismatch() { delete new Counter[2]; }

/// Copying it takes no call, so another could take its place unseen.
struct Copyable {
  Copyable() {}
  ~Copyable() {}
};

void two_owners() {
  const std::shared_ptr<Copyable> first(new Copyable);
  const std::shared_ptr<Copyable> second(first.get());
}

void deleted_under_owner() {
  const std::unique_ptr<Copyable> owner(new Copyable);
  delete owner.get();
}

void two_trivial_owners() {
  const std::shared_ptr<Link> first(new Link);
  const std::shared_ptr<Link> second(first.get());
}

void quit() {
  Part abandoned;
  Counter harmless;
  std::exit(3);
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"leak", leak},
                             {"cycle", cycle},
                             {"twice", twice},
                             {"two-owners", two_owners},
                             {"deleted-under-owner", deleted_under_owner},
                             {"two-trivial-owners", two_trivial_owners},
                             {"dead", dead},
                             {"stale", stale},
                             {"through-base", through_base},
                             {"overwrite", overwrite},
                             {"not-from-new", not_from_new},
                             {"mismatch", mismatch},
                             {"quit", quit}});
}
// NOLINTEND(clang-analyzer-*,bugprone-*)
