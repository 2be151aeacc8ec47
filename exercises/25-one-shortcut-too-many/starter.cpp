#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <string>

using namespace lifeline;

class Stamp : public Class<Stamp> {
  Field<int> cents_{"cents"};

 public:
  void do_create(int cents) { cents_ = cents; }
};

class Postcard : public Class<Postcard> {
  Field<std::string> greeting_{"greeting"};

 public:
  void do_create(const char* text) { greeting_ = text; }
  void after_construction() override {
    std::cout << greeting_ << ". Love, Mia\n";
  }
};

int main() {
  UncheckedFastStorage<Postcard> card;
  card.create("Sun every day");

  for (int cents : {70, 25}) {
    UncheckedFastStorage<Stamp> corner;
    corner.create(cents);
  }
  std::cout << "Posted\n";
}
