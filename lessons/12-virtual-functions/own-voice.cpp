#include <iostream>

struct Animal {
  Animal() { std::cout << "Born\n"; }
  virtual ~Animal() { std::cout << "Gone\n"; }
  virtual void speak() const { std::cout << "Grunt\n"; }
};

struct Dog final : Animal {
  Dog() { speak(); }
  ~Dog() override { speak(); }
  void speak() const override { std::cout << "Woof\n"; }
};

int main() {
  Dog rex;
  std::cout << "Walkies\n";
}
