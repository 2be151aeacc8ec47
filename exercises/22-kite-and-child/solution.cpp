#include <iostream>
#include <memory>

struct Kite;

struct Child {
  std::shared_ptr<Kite> kite;

  ~Child() { std::cout << "Child goes home\n"; }
  void laugh() const { std::cout << "Ha!\n"; }
};

struct Kite {
  std::weak_ptr<Child> child;

  ~Kite() { std::cout << "Kite comes down\n"; }
  void tug() const {
    if (auto holder = child.lock()) holder->laugh();
  }
};

int main() {
  auto mia = std::make_shared<Child>();
  mia->kite = std::make_shared<Kite>();
  mia->kite->child = mia;
  mia->kite->tug();
}
