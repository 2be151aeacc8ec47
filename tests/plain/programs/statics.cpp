// With second_file.cpp, a program in C++11 whose objects outlive main.
#include "part.hpp"

const Part& from_second_file();

struct Counter {
  Counter() {}
};

Part global;  // declares global
Counter counter;

int main() {
  Part copy = from_second_file();
  from_second_file();
  return 7;
}
