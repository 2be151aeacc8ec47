#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <stdexcept>

using namespace lifeline;

class Tent : public Class<Tent> {
  Field<bool> dry_{"dry"};
  Field<double> width_{"width"};

 public:
  void do_create(double width) { width_ = width; }
};

void camp(void* ground, std::size_t size) {
  std::cout << "Trying " << size << " bytes\n";
  try {
    auto pitch = place_at<Tent>(ground, size);
    pitch.create(2.5);
    pitch.free();
  } catch (const std::invalid_argument& error) {
    std::cout << error.what() << '\n';
  }
}

int main() {
  Bytes<8 + 1 + 8, 1> counted;  // Class pointer, dry, width.
  camp(&counted, sizeof(counted));

  Bytes<sizeof(Tent), alignof(Tent)> measured;
  camp(&measured, sizeof(measured));
}
