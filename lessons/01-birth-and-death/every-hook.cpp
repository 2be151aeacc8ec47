#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Guest : public Class<Guest> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    std::cout << "Find a room\n";
    return inherited(type).new_instance();
  }
  void do_create() { std::cout << "Unpack\n"; }
  void after_construction() override {
    std::cout << "Say hello\n";
  }

  void free_instance() override {
    std::cout << "Return the key\n";
    inherited().free_instance();
  }
  void do_destroy() override { std::cout << "Pack\n"; }
  void before_destruction() override {
    std::cout << "Say goodbye\n";
  }
};

int main() {
  Guest* visitor = Guest::create();
  std::cout << "Enjoy the stay\n";
  free(visitor);
}
