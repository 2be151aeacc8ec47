#include <iostream>

struct Dog {
  int age = 3;
};

struct Lead {
  Dog* pet;
  Lead() : pet(new Dog) {}
  ~Lead() { delete pet; }
};

int main() {
  Lead red;
  Lead blue = red;  // NOLINT
  std::cout << "Age " << blue.pet->age << '\n';
}
