#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Book : public Class<Book> {};

class Shelf : public Class<Shelf, ObjectList<Book>> {};

class Pile : public Class<Pile, ObjectList<Book>> {};

int main() {
  Shelf* all = Shelf::create(Owns::objects);
  Pile* to_read = Pile::create(Owns::nothing);
  all->add(Book::create());
  to_read->add(all->at(0));
  std::cout << "Holidays\n";
  free(to_read);
  std::cout << "Moving house\n";
  free(all);
}
