#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Book : public Class<Book> {
 public:
  void read() { throw std::runtime_error("torn page"); }
};

struct Loan {
  Field<Book*> book{"book"};

  void initialize() { book = Book::create(); }
  void finalize() { free(book); }
  void assign(const Loan&) {
    throw std::runtime_error("a loan cannot be copied");
  }
};

void study() {
  Record<Loan> borrowed;
  borrowed->book->read();
}

int main() {
  try {
    study();
  } catch (const std::exception& error) {
    std::cout << "Stopped: " << error.what() << '\n';
  }
}
