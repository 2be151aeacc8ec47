// A closure clears the std::function that holds it, and then reads a capture.
#include <functional>
#include <iostream>
#include <string>

struct Bell {
  std::function<void()> on_press;
};

int main() {
  Bell bell;
  std::string tune = "a tune too long for the small buffer";
  bell.on_press = [&bell, tune] {
    bell.on_press = nullptr;
    std::cout << tune.size() << '\n';  // use-after-free
  };
  bell.on_press();
}
