#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <stdexcept>

using namespace lifeline;

class Pole : public Class<Pole> {};

class Stove : public Class<Stove> {};

class Tent : public Class<Tent> {
  Field<Pole*> pole_{"pole"};

 public:
  void do_create(int pegs) {
    pole_ = Pole::create();
    if (pegs < 4) throw std::runtime_error("it blows away");
  }
  void do_destroy() override { free(pole_); }
};

void camp(int pegs) {
  Local<Stove> cooker;
  Local<Tent> shelter(pegs);
}

int main() {
  try {
    camp(3);
  } catch (const std::exception& error) {
    std::cout << "No tent: " << error.what() << '\n';
  }
}
