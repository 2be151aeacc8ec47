#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Camera : Unknown {
  virtual void snap() = 0;
  virtual void film() = 0;
};

struct Torch : Unknown {
  virtual void shine() = 0;
};

class Phone : public Implements<Phone, Camera, Torch> {
  Field<double> charge_{"charge"};

 public:
  void do_create() { charge_ = 100; }
  void snap() override { charge_ -= 1; }
  void film() override { charge_ -= 20; }
  void shine() override { charge_ -= 5; }
};

int main() {
  std::cout << "Class pointer 8, count 8, charge 8\n";
  Phone* mobile = Phone::create();
  std::cout << mobile->instance_size() << " bytes\n";

  Torch* light = mobile;
  const void* start = mobile;
  std::cout << (light == start ? "Same\n" : "Different\n");
  light->shine();
  free(mobile);
}
