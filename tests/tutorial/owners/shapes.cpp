// Thirty nodes in the shape that the argument names, whole at the step that prints "built".
#include <cstdio>
#include <memory>
#include <random>
#include <string>
#include <vector>

struct Link {
  std::unique_ptr<Link> next;
};

struct Branch {
  std::shared_ptr<Branch> left;
  std::shared_ptr<Branch> right;
  std::weak_ptr<Branch> parent;
};

struct Bead {
  std::shared_ptr<Bead> next;
};

struct Hub {};

struct Spoke {
  Spoke() {}
  std::shared_ptr<Hub> hub;
};

struct Knot {
  Knot() {}
  Knot* one = nullptr;
  Knot* other = nullptr;
};

void chain() {
  std::unique_ptr<Link> head = std::make_unique<Link>();
  Link* last = head.get();
  for (int i = 1; i < 30; ++i) {
    last->next = std::make_unique<Link>();
    last = last->next.get();
  }
  std::puts("built");
}

void grow(const std::shared_ptr<Branch>& branch, int depth) {
  if (depth == 0) return;
  branch->left = std::make_shared<Branch>();
  branch->right = std::make_shared<Branch>();
  branch->left->parent = branch->right->parent = branch;
  grow(branch->left, depth - 1);
  grow(branch->right, depth - 1);
}

void tree() {
  auto root = std::make_shared<Branch>();
  grow(root, 4);
  std::puts("built");
}

void star() {
  auto hub = std::make_shared<Hub>();
  Spoke spokes[29];
  for (Spoke& spoke : spokes) spoke.hub = hub;
  std::puts("built");
}

void ring() {
  auto first = std::make_shared<Bead>();
  Bead* last = first.get();
  for (int i = 1; i < 30; ++i) {
    last->next = std::make_shared<Bead>();
    last = last->next.get();
  }
  last->next = first;
  std::puts("built");
}

void vector() {
  std::vector<std::shared_ptr<Hub>> hubs;
  for (int i = 0; i < 30; ++i) hubs.push_back(std::make_shared<Hub>());
  std::puts("built");
}

void tangle() {
  std::mt19937 random(1);
  Knot knots[30];
  for (Knot& knot : knots) {
    knot.one = &knots[random() % 30];
    knot.other = &knots[random() % 30];
  }
  std::puts("built");
}

int main(int count, char** arguments) {
  const std::string shape = count > 1 ? arguments[1] : "";
  if (shape == "chain") chain();
  if (shape == "tree") tree();
  if (shape == "star") star();
  if (shape == "ring") ring();
  if (shape == "vector") vector();
  if (shape == "tangle") tangle();
}
