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

int main() {
  Tent* rented = Tent::create("red");

  Storage<Tent> pitch;
  Tent* ours = pitch.create("green");
  try_finally([&] { std::cout << ours->class_name() << '\n'; },
              [&] { pitch.free(); });

  free(rented);
}
