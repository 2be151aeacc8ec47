// A loop advances a map's iterator after erasing its element.
#include <iostream>
#include <map>
#include <string>

int main() {
  std::map<int, std::string> orders{{1, "tea"}, {2, ""}, {3, "soup"}};
  for (auto order = orders.begin(); order != orders.end(); ++order) {  // use-after-free
    if (order->second.empty()) orders.erase(order);
  }
  std::cout << orders.size() << '\n';
}
