// An object from the aligned nothrow form of new is never deleted.
#include <new>

struct alignas(64) A {
  int n;

  A() {}

  ~A() {}
};

int main() {
  A* leak = new (std::nothrow) A;  // leak
  leak = nullptr;
}
