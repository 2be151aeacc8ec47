#include <iostream>
#include <vector>

struct Piano {
  int keys;

  explicit Piano(int count) : keys(count) {}
  Piano(const Piano& other) : keys(other.keys) {
    std::cout << "Built all over again\n";
  }
  Piano(Piano&& other) : keys(other.keys) {  // NOLINT
    std::cout << "Wheeled across\n";
  }
  void play() const { std::cout << keys << " keys\n"; }
};

int main() {
  std::vector<Piano> hall;
  hall.emplace_back(88);
  hall.emplace_back(85);
  hall.emplace_back(97);
  for (const Piano& piano : hall) piano.play();
}
