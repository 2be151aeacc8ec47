#include <iostream>
#include <vector>

struct Book {
  Book() { std::cout << "Printed\n"; }
  Book(const Book&) { std::cout << "Copied\n"; }
  Book(Book&&) { std::cout << "Moved\n"; }  // NOLINT
  ~Book() { std::cout << "Pulped\n"; }
};

int main() {
  std::vector<Book> shelf;
  shelf.reserve(1);
  shelf.emplace_back();
  std::cout << "The shelf is full\n";
  shelf.emplace_back();
  std::cout << "Two books\n";
}
