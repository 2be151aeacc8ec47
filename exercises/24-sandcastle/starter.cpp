#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <stdexcept>
#include <string>

using namespace lifeline;

class Castle : public Class<Castle> {
  Field<std::string> name_{"name"};

 public:
  void do_create(const char* name) { name_ = name; }
  void do_destroy() override { std::cout << "Sand again\n"; }
  void admire() { std::cout << "Behold " << name_ << '\n'; }
};

void play(bool is_high_tide) {
  Storage<Castle> beach;
  Castle* fort = beach.create("Seagull Keep");
  if (is_high_tide) throw std::runtime_error("wet feet");
  fort->admire();
  free(fort);
}

int main() {
  try {
    play(false);
    play(true);
  } catch (const std::exception& error) {
    std::cout << "Home with " << error.what() << '\n';
  }
}
