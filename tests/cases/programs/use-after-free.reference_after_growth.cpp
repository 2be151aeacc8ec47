// A reference to an element is read after the vector has grown.
#include <iostream>
#include <vector>

int main() {
  std::vector<int> scores{7, 8, 9};
  int& best = scores.back();
  scores.push_back(3);
  std::cout << best << '\n';  // use-after-free
}
