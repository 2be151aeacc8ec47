// The program sends its standard output to a file.
#include <cstdio>

int main() {
  freopen("output.txt", "w", stdout);
  puts("42");
}
