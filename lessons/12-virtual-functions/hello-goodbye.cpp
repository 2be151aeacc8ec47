#include <iostream>

struct Animal {
  Animal() { speak(); }           // NOLINT
  virtual ~Animal() { speak(); }  // NOLINT
  virtual void speak() const { std::cout << "Grunt\n"; }
};

struct Dog : Animal {
  Dog() { std::cout << "Collar on\n"; }
  ~Dog() override { std::cout << "Collar off\n"; }
  void speak() const override { std::cout << "Woof\n"; }
};

int main() {
  Dog rex;
  const Animal& pet = rex;
  pet.speak();
}
