// One static's destructor uses another that was built later, and so is already destroyed.
#include <iostream>
#include <string>

struct Log {
  std::string prefix = "log: ";

  void write(const char* m) { std::cout << m << "\n"; }

  ~Log() {}
};

Log& logger() {
  static Log l;
  return l;
}

struct Cache {
  ~Cache() { logger().write("cache gone"); }  // use-after-free
};

Cache cache;

int main() { logger().write("start"); }
