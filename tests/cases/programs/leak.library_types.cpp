// Numbers, arrays and objects of the standard library's types are never deleted.
#include <string>
#include <vector>

int main() {
  int* n = new int(5);                     // leak
  std::string* s = new std::string("hi");  // leak
  auto* v = new std::vector<int>(10);      // leak
  int** grid = new int*[3];
  for (int i = 0; i < 3; ++i) grid[i] = new int[3];  // leak
  delete[] grid;
}
