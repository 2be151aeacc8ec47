#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Letter : public Class<Letter> {
  Field<int> grams_{"grams"};
  Field<int> stamps_{"stamps"};

 public:
  void do_create(int grams) { grams_ = grams; }
};

class Parcel : public Class<Parcel, Letter> {
  Field<double> litres_{"litres"};

 public:
  void do_create(int grams, double litres) {
    inherited().create(grams);
    litres_ = litres;
  }
};

int main() {
  std::cout << "A pointer takes " << sizeof(void*) << '\n';
  Letter* mail = Parcel::create(258, 1.5);
  std::cout << mail->instance_size() << " bytes\n";
  free(mail);
}
