#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Scarf : public Class<Scarf> {};

class Hat : public Class<Hat> {};

int main() {
  Interface<Wraps<Scarf>> gift =
      Wrapper<Scarf>::create(Scarf::create());
  auto* parcel = Wrapper<Hat>::create(Hat::create());

  std::cout << "A " << gift->ref()->class_name() << " and a "
            << parcel->ref()->class_name() << '\n';
}
