#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Boat : public Class<Boat, FactoryObject> {};

void row(Factory<Boat>& jetty, bool is_raining) {
  Boat* hired = jetty.request();
  if (is_raining) return;
  std::cout << "Once round the lake\n";
  hired->recycle_self();
}

int main() {
  Factory<Boat> jetty(2);
  row(jetty, false);
  row(jetty, true);
  std::cout << "Closing time\n";
  try {
    jetty.close();
    std::cout << "Good night\n";
  } catch (const FactoryError& error) {
    std::cout << error.what() << '\n';
  }
}
