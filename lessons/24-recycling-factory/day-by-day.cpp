#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Boat : public Class<Boat, FactoryObject> {
 public:
  char hull[2000];
};

void row(bool is_raining) {
  if (is_raining) return;
  std::cout << "Once round the lake\n";
}

int main() {
  std::cout << "A new boat each day\n";
  for (int day = 1; day <= 2; ++day) {
    Boat* bought = Boat::create();
    try_finally([&] { row(day == 2); }, [&] { free(bought); });
  }

  std::cout << "A hired boat each day\n";
  Factory<Boat> jetty(1);
  for (int day = 1; day <= 2; ++day) {
    Boat* hired = jetty.request();
    try_finally([&] { row(day == 2); },
                [&] { hired->recycle_self(); });
  }
  jetty.close();
}
