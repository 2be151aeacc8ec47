#include <iostream>
#include <memory>
#include <new>

struct Skate {
  Skate() { std::cout << "Laced\n"; }
  ~Skate() { std::cout << "Hung up\n"; }
};

struct Pair {
  std::unique_ptr<Skate> left = std::make_unique<Skate>();
  std::unique_ptr<Skate> right = std::make_unique<Skate>();

  void glide() const { std::cout << "Swish\n"; }
};

int main() {
  try {
    Pair mine;
    mine.glide();
  } catch (const std::bad_alloc&) {
    std::cout << "Walk instead\n";
  }
}
