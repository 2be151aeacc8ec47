// A member's initialiser reads a member that is declared after it.
#include <iostream>
#include <string>

struct Card {
  std::size_t width;
  std::string text;

  Card() : text("many happy returns"), width(text.size()) {}  // use-before-construction
};

int main() {
  Card card;
  std::cout << "sent\n";
}
