#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

struct Lamp {
  void initialize() { std::cout << "Light on\n"; }
  void finalize() { std::cout << "Light off\n"; }
};

class Book : public Class<Book> {
 public:
  void read() { throw std::runtime_error("torn page"); }
};

void study() {
  Record<Lamp> light;
  Book* novel = Book::create();
  novel->read();
  free(novel);
}

int main() {
  try {
    study();
  } catch (const std::exception& error) {
    std::cout << "Stopped: " << error.what() << '\n';
  }
}
