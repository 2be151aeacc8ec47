// Usage: cases NAME. With no name it lists them. See ../cases.hpp for the comments that say what
// each should be found to do.
#include <cstdio>

#include "accesses.hpp"
#include "awkward.hpp"
#include "correct.hpp"
#include "faulty.hpp"
#include "held.hpp"
#include "instances.hpp"
#include "owners.hpp"

int main(int count, char** arguments) {
  for (const Case* next = Case::last; next != nullptr; next = next->earlier) {
    if (count == 1) std::puts(next->name);
    if (count > 1 && std::string_view(arguments[1]) == next->name) next->run();
  }
}
