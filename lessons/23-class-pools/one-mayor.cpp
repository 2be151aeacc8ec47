#include <cstring>
#include <iostream>
#include <lifeline/memory.hpp>
#include <stdexcept>

using namespace lifeline;

FirstFitHeap town(6);

class Mayor : public Class<Mayor> {
  static inline bool is_in_office = false;

 public:
  static Object* new_instance(const ClassInfo& type) {
    if (is_in_office) throw std::logic_error("we have one");
    void* place = town.allocate(type.instance_size + 16);
    std::memset(place, '!', type.instance_size + 16);
    is_in_office = true;
    return type.init_instance(place);
  }
  void free_instance() override {
    town.free(cleanup_instance());
    is_in_office = false;
  }
  void do_destroy() override { std::cout << "Resigns\n"; }
};

int main() {
  Mayor* elected = Mayor::create();
  const char* bytes = reinterpret_cast<char*>(elected);
  const char extra = bytes[elected->instance_size()];
  std::cout << (extra == '!' ? "Still marked\n" : "Wiped\n");
  try {
    free(Mayor::create());
  } catch (const std::logic_error& error) {
    std::cout << "No rival: " << error.what() << '\n';
  }
  free(elected);
}
