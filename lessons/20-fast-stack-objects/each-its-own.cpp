#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <string>

using namespace lifeline;

class Coin : public Class<Coin> {
  Field<int> cents_{"cents"};

 public:
  void do_create(int cents) { cents_ = cents; }
  int worth() const { return cents_; }
};

class Jar : public Class<Jar> {
  Field<std::string> label_{"label"};
  Field<int> total_{"total"};

 public:
  void do_create(const char* label) { label_ = label; }
  void add(int cents) { total_ += cents; }
};

int main() {
  Local<Jar> savings("For a rainy afternoon");
  for (int cents : {20, 50}) {
    FastStorage<Coin> hand;
    savings->add(hand.create(cents)->worth());
  }
  std::cout << "Saved\n";
}
