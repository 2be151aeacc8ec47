#include <iostream>

struct Animal {
  Animal() { std::cout << "Born\n"; }
  Animal(const Animal&) { std::cout << "Copied\n"; }
  virtual ~Animal() { std::cout << "Gone\n"; }
  virtual void speak() const { std::cout << "Grunt\n"; }
};

struct Dog : Animal {
  void speak() const override { std::cout << "Woof\n"; }
};

void visit_vet(Animal patient) { patient.speak(); }  // NOLINT

void visit_park(const Animal& walker) { walker.speak(); }

int main() {
  Dog rex;
  visit_vet(rex);
  visit_park(rex);
}
