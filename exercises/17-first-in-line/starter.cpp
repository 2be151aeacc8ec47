#include <iostream>
#include <vector>

struct Guest {
  int number;

  explicit Guest(int ticket) : number(ticket) {}
  Guest(const Guest& other) : number(other.number) {
    std::cout << "Shuffle along\n";
  }
  ~Guest() { std::cout << "Place free\n"; }
  void greet() const {
    std::cout << "Welcome, guest " << number << '\n';
  }
};

int main() {
  std::vector<Guest> queue;
  queue.emplace_back(1);
  const Guest& first = queue.front();
  queue.emplace_back(2);
  first.greet();
}
