#include <iostream>

struct Collar {
  Collar() { std::cout << "Collar on\n"; }
  ~Collar() { std::cout << "Collar off\n"; }
};

struct Animal {
  ~Animal() { std::cout << "Animal gone\n"; }
};

struct Dog : Animal {
  Collar collar;

  ~Dog() { std::cout << "Dog gone\n"; }
};

int main() {
  Animal* pet = new Dog;
  delete pet;
}
