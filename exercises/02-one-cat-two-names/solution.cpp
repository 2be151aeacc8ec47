#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Cat : public Class<Cat> {
 public:
  void eat(const char* food) { std::cout << food << '\n'; }
};

int main() {
  Cat* tom = Cat::create();
  Cat* felix = tom;
  tom->eat("Fish");
  felix->eat("Cream");
  free(tom);
}
