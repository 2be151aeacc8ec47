#include <iostream>

struct Bell {
  Bell() { std::cout << "Wound up\n"; }
  Bell(const Bell&) { std::cout << "Another bell\n"; }
  ~Bell() { std::cout << "Run down\n"; }
  void ring() const { std::cout << "Ring\n"; }
};

auto set_alarm() {
  Bell bell;
  return [&bell] { bell.ring(); };  // NOLINT
}

int main() {
  auto wake_me = set_alarm();
  std::cout << "Good night\n";
  wake_me();
}
