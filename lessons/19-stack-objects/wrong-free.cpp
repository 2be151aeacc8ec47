#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <string>

using namespace lifeline;

class Tent : public Class<Tent> {
  Field<std::string> colour_{"colour"};

 public:
  void do_create(const char* colour) { colour_ = colour; }
  void do_destroy() override { std::cout << "Fold it up\n"; }
};

void go_home(Tent* shelter) { free(shelter); }

int main() {
  Storage<Tent> pitch;
  Tent* ours = pitch.create("green");
  go_home(ours);
}
