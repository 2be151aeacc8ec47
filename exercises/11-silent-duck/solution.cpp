#include <iostream>

struct Bird {
  Bird() { std::cout << "Hatched\n"; }
  Bird(const Bird&) { std::cout << "Copied\n"; }
  virtual ~Bird() = default;
  virtual void sing() const { std::cout << "Tweet\n"; }
};

struct Duck : Bird {
  void sing() const override { std::cout << "Quack\n"; }
};

void listen_to(const Bird& bird) { bird.sing(); }

int main() {
  Duck mallard;
  listen_to(mallard);
}
