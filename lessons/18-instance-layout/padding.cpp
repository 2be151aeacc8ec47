#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Suitcase : public Class<Suitcase> {
  Field<bool> locked_{"locked"};  // 1 byte
  Field<double> kilos_{"kilos"};  // 8 bytes
  Field<bool> heavy_{"heavy"};    // 1 byte
  Field<int> tag_{"tag"};         // 4 bytes

 public:
  void do_create(double kilos, int tag) {
    locked_ = true;
    kilos_ = kilos;
    heavy_ = kilos > 20;
    tag_ = tag;
  }
};

int main() {
  std::cout << "Class pointer 8, fields 14\n";
  Suitcase* luggage = Suitcase::create(23.5, 7);
  std::cout << luggage->instance_size() << " bytes\n";
  free(luggage);
}
