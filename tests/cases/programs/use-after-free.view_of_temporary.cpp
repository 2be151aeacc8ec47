// A string_view outlives the temporary string that it views.
#include <iostream>
#include <string>
#include <string_view>

std::string label(int shelf) {
  return "a long label for the shelf numbered " + std::to_string(shelf);
}

int main() {
  std::string_view text = label(4);
  std::cout << text.size() << ' ' << int(text[0]) << '\n';  // use-after-free
}
