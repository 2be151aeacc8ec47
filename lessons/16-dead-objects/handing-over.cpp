#include <iostream>
#include <memory>
#include <utility>

struct Dog {
  int age = 3;
  ~Dog() { std::cout << "Goes home\n"; }
};

struct Lead {
  std::unique_ptr<Dog> pet;
  Lead() : pet(std::make_unique<Dog>()) {}
};

int main() {
  Lead red;
  Lead blue = std::move(red);
  std::cout << "Age " << blue.pet->age << '\n';
}
