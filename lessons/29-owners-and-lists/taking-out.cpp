#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Book : public Class<Book> {
 public:
  void read() { std::cout << "Once upon a time\n"; }
};

class Shelf : public Class<Shelf, ObjectList<Book>> {};

int main() {
  AutoFree all(Shelf::create(Owns::objects));
  Book* poems = all->add(Book::create());
  Book* novel = all->add(Book::create());

  all->remove(poems);
  std::cout << "One removed\n";
  AutoFree bag(all->extract(novel));
  std::cout << "One extracted\n";

  novel->read();
  poems->read();
}
