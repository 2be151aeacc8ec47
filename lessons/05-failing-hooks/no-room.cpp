#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

int vacant_rooms = 0;

class Guest : public Class<Guest> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    if (vacant_rooms == 0) throw std::runtime_error("no room");
    return inherited(type).new_instance();
  }
  void do_create() { std::cout << "Unpack\n"; }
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
