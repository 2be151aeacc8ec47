#include <iostream>
#include <memory>
#include <stdexcept>

struct Lens {
  Lens() { std::cout << "Lens on\n"; }
  ~Lens() { std::cout << "Lens off\n"; }
};

struct Camera {
  std::unique_ptr<Lens> lens = std::make_unique<Lens>();

  explicit Camera(int films) {
    if (films == 0) throw std::runtime_error("no film");
  }
};

int main() {
  try {
    Camera mine(3);
    Camera yours(0);
  } catch (const std::exception& error) {
    std::cout << "No camera: " << error.what() << '\n';
  }
}
