#include <cstring>
#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Mayor : public Class<Mayor> {
  static inline char* office = nullptr;

 public:
  static Object* new_instance(const ClassInfo& type) {
    if (office != nullptr)
      throw std::logic_error("we have one");
    office = new char[type.instance_size + 4];  // 4 extra.
    std::memcpy(office + type.instance_size, "Hi!", 4);
    return type.init_instance(office);
  }
  void free_instance() override {
    cleanup_instance();
    delete[] office;
    office = nullptr;
  }
  void do_destroy() override { std::cout << "Resigns\n"; }
  const char* extra() { return office + instance_size(); }
};

int main() {
  Mayor* elected = Mayor::create();
  const char* greeting = elected->extra();
  std::cout << "Extra bytes: [" << greeting << "]\n";
  try {
    free(Mayor::create());
  } catch (const std::logic_error& error) {
    std::cout << "No rival: " << error.what() << '\n';
  }
  free(elected);
}
