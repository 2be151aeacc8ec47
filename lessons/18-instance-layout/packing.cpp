#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Suitcase : public Class<Suitcase> {
  Field<double> kilos_{"kilos"};
  Field<int> tag_{"tag"};
  Field<bool> locked_{"locked"};
  Field<bool> heavy_{"heavy"};
};

#pragma pack(push, 1)
class Rucksack : public Class<Rucksack> {
 public:
  bool locked;
  double kilos;
  bool heavy;
  int tag;
};
#pragma pack(pop)

int main() {
  std::cout << "Class pointer 8, fields 14\n";
  Suitcase* sorted = Suitcase::create();
  std::cout << "Sorted: " << sorted->instance_size() << '\n';
  free(sorted);

  Rucksack* packed = Rucksack::create();
  std::cout << "Packed: " << packed->instance_size() << '\n';
  free(packed);
}
