// With second_file.cpp, a program in C++11 whose objects outlive main.
#include "part.hpp"

const Part& from_second_file();  // NOLINT(misc-use-internal-linkage)

struct Counter {
  Counter() {}
};

static Part global;      // NOLINT(misc-use-anonymous-namespace) // declares global
static Counter counter;  // NOLINT(misc-use-anonymous-namespace)

int main() {
  Part copy = from_second_file();
  from_second_file();
  return 7;
}
