// An int is read through a second pointer after it has been deleted.
#include <iostream>

int main() {
  int* age = new int(30);
  int* alias = age;
  delete age;
  std::cout << *alias << '\n';  // use-after-free
}
