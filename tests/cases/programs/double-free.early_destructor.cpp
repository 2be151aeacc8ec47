// A constructor calls its own destructor and throws, so a member is destroyed twice.
#include <vector>

struct Drawer {
  std::vector<int> spoons{1, 2, 3};
};

struct Chest {
  Drawer drawer;

  void abandon() { this->~Chest(); }

  Chest() {
    abandon();
    throw 1;
  }
};

int main() {
  try {
    Chest chest;
  } catch (int) {
  }
}
