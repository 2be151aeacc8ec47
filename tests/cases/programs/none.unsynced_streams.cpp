// The streams are not synchronised with stdio.
#include <iostream>

int main() {
  std::ios::sync_with_stdio(false);
  std::cout << "hello" << std::endl;
}
