#include <iostream>
#include <memory>
#include <new>

struct Skate {
  Skate() { std::cout << "Laced\n"; }
  ~Skate() { std::cout << "Hung up\n"; }
};

struct Pair {
  Skate* left = new Skate;
  Skate* right = new Skate;

  ~Pair() {
    delete right;
    delete left;
  }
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
