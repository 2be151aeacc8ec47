// Objects are used after they have been moved from, which is allowed.
#include <iostream>
#include <string>
#include <vector>

struct Doc {
  std::string text = "a long enough text to live on the heap";

  size_t size() const { return text.size(); }
};

int main() {
  std::vector<Doc> store;
  Doc d;
  store.push_back(std::move(d));
  std::cout << d.size() << "\n";
  std::string s = "hello";
  std::string t = std::move(s);
  std::cout << s.size() << "\n";
}
