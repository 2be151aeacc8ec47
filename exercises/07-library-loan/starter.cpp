#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Book : public Class<Book> {
 public:
  void read() { throw std::runtime_error("a page is torn"); }
};

struct Loan {
  Field<Book*> book{"book"};

  void initialize() { book = Book::create(); }
};

void study() {
  Record<Loan> loan;
  loan->book->read();
}

int main() {
  try {
    study();
  } catch (const std::exception& error) {
    std::cout << "Stopped: " << error.what() << '\n';
  }
}
