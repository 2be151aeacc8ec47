// With second_file.cpp, a program in C++11 whose objects outlive main.
#include "part.hpp"

const Part& from_second_file();  // NOLINT(misc-use-internal-linkage)

struct Counter {
  Counter() {}
};

static Part global;  // declares global
static Counter counter;

int main() {
  Part copy = from_second_file();
  from_second_file();
  return 7;
}
