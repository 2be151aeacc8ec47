#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Guest : public Class<Guest> {
 public:
  void do_create() { std::cout << "Unpack\n"; }
  void after_construction() override {
    throw std::runtime_error("no passport");
  }
  void before_destruction() override {
    std::cout << "Say goodbye\n";
  }
  void do_destroy() override { std::cout << "Pack\n"; }
};

int main() {
  try {
    Guest* visitor = Guest::create();
    free(visitor);
  } catch (const std::exception& error) {
    std::cout << "Sorry: " << error.what() << '\n';
  }
}
