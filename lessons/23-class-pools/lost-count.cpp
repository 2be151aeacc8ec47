#include <iostream>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Valid : Unknown {};

class Pass : public Implements<Pass, Valid> {
 public:
  static inline bool is_mended = false;

  static Object* new_instance(const ClassInfo& type) {
    Object* fresh = ClassPool<Pass>::new_instance(type);
    return is_mended ? with_first_count(fresh) : fresh;
  }
  void free_instance() override {
    ClassPool<Pass>::free_instance(this);
  }
  void do_destroy() override { std::cout << "Torn up\n"; }
};

void travel() {
  Interface<Valid> mine = Pass::create();
  {
    Interface<Valid> inspector = mine;
    std::cout << "Inspected\n";
  }
  std::cout << "Still travelling\n";
}

int main() {
  travel();
  Pass::is_mended = true;
  travel();
}
