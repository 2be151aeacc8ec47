// An implicit copy shares a text from strdup with the original, and both free it.
#include <cstdlib>
#include <cstring>

struct Label {
  char* text = strdup("fragile");

  ~Label() { std::free(text); }  // double-free
};

int main() {
  Label first;
  Label second = first;
}
