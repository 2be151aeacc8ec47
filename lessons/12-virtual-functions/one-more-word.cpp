#include <iostream>

struct Collar {
  Collar() { std::cout << "Collar on\n"; }
  ~Collar() { std::cout << "Collar off\n"; }
};

struct Animal {
  virtual ~Animal() { std::cout << "Animal gone\n"; }
};

struct Dog : Animal {
  Collar collar;

  ~Dog() override { std::cout << "Dog gone\n"; }
};

int main() {
  Animal* pet = new Dog;
  delete pet;
}
