#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

FirstFitHeap shelf(10);

class Item : public Class<Item> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    void* place = shelf.allocate(type.instance_size);
    return type.init_instance(place);
  }
  void free_instance() override {
    shelf.free(cleanup_instance());
  }
};

class Parcel : public Class<Parcel, Item> {
 public:
  char goods[72];  // Five units in all.
};

class Letter : public Class<Letter, Item> {};

int main() {
  Parcel* monday = Parcel::create();
  Letter* bill = Letter::create();
  free(monday);
  Letter* card = Letter::create();
  try {
    free(Parcel::create());
    std::cout << "Tuesday's parcel is delivered\n";
  } catch (const NoRoom& error) {
    std::cout << "Sorry, " << error.what() << '\n';
  }
  free(bill);
  free(card);
}
