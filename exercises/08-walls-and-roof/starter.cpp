#include <iostream>

struct Walls {
  explicit Walls(int count) {
    std::cout << count << " walls up\n";
  }
  ~Walls() { std::cout << "Walls down\n"; }
};

struct Roof {
  explicit Roof(int tiles) {
    std::cout << tiles << " tiles on\n";
  }
  ~Roof() { std::cout << "Roof off\n"; }
};

struct House {
  Roof roof;
  Walls walls;

  House() : walls(4), roof(900) {}  // NOLINT
};

int main() { House home; }
